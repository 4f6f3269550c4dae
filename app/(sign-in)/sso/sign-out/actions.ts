"use server";

import { routes } from "@/lib/platform/routes";
import { signOutBrowser } from "@/lib/web/auth";
import type { FormState } from "@/lib/web/forms";
import { requestUrl } from "@/lib/web/request";
import { orUnavailable } from "@/lib/web/session-guards";
import { redirect } from "next/navigation";

export async function signOutForApp(): Promise<FormState> {
  await orUnavailable(signOutBrowser());
  redirect(`${routes.appSignOut}?${(await requestUrl()).query}`);
}
