"use server";

import { routes } from "@/lib/platform/routes";
import type { FormState } from "@/lib/web/forms/forms";
import { requestUrl } from "@/lib/web/request/request";
import { signOutBrowser } from "@/lib/web/session/auth";
import { orUnavailable } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";

export async function signOutForApp(): Promise<FormState> {
  await orUnavailable(signOutBrowser());
  redirect(`${routes.appSignOut}?${(await requestUrl()).query}`);
}
