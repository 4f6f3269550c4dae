"use server";

import { accountsOfBrowser } from "@/lib/accounts/known-browsers";
import { accepted, refused } from "@/lib/platform/outcome";
import { hinted } from "@/lib/platform/text/email";
import { snooze } from "@/lib/policy/mandates/reminders";
import { cancelFor, cancelFromKnownBrowser } from "@/lib/recovery/cancel";
import { concludeFor } from "@/lib/web/forms/arrival";
import { field, type FormState } from "@/lib/web/forms/forms";
import { safePath } from "@/lib/web/request/destination";
import { currentSession } from "@/lib/web/request/request";
import { loginPath } from "@/lib/web/wording/arrivals";
import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { signOutBrowser } from "./auth";
import { admitPublicForm, orUnavailable, requireSession } from "./session-guards";

// The actions of the frame around every page. They live here because `AppScreen` takes none from the page that uses it.

/** For the banner. A browser that the account has used may cancel: its owner may have lost both password and mailbox. */
export async function cancelFromBanner(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm(async (ctx) => {
    const session = await currentSession();
    const own = session?.standing === "full" && session.user.id === field(form, "user");
    const user = own ? session.user : (await accountsOfBrowser(ctx)).find(({ id }) => id === field(form, "user"));
    if (!user) return refused("nothing-to-cancel");
    const cancelled = await (own ? cancelFor : cancelFromKnownBrowser)(ctx, user.id);
    return cancelled.ok ? accepted({ email: own ? user.email : hinted(user.email) }) : cancelled;
  });
  return concludeFor(outcome, "recovery-cancelled");
}

export async function snoozeBanner(): Promise<FormState> {
  const { ctx, session } = await requireSession();
  await snooze(ctx, session.user.id, session.deadline ? "reminder" : "prompt");
  refresh();
  return {};
}

export async function signOut(_: FormState, form: FormData): Promise<FormState> {
  await orUnavailable(signOutBrowser());
  redirect(loginPath("signed-out", safePath(field(form, "next"))));
}
