"use server";

import { signOutBrowser } from "@/lib/web/auth";
import { safePath } from "@/lib/web/destination";
import { field, type FormState } from "@/lib/web/forms";
import { orUnavailable } from "@/lib/web/session-guards";
import { loginPath } from "@/lib/web/wording/arrivals";
import { redirect } from "next/navigation";

export async function signOut(_: FormState, form: FormData): Promise<FormState> {
  await orUnavailable(signOutBrowser());
  redirect(loginPath("signed-out", safePath(field(form, "next"))));
}
