import { routes } from "@/lib/platform/routes";
import { mandatesOf } from "@/lib/policy/mandates/mandates";
import { concludeFor } from "@/lib/web/forms/arrival";
import type { FormState } from "@/lib/web/forms/forms";
import { requestContext } from "@/lib/web/request/request";
import { signInWith } from "@/lib/web/session/auth";
import { optionalSession, redirectOnward } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";

/** Signs in someone whose account has just been made, in the same way as everyone else. */
export async function admitNewcomer(
  made: { ok: true; email: string },
  password: string,
  next: string | undefined,
): Promise<FormState> {
  if (!(await signInWith("password", { email: made.email, password })).ok)
    return concludeFor(made, "account-created", routes.login, next);
  // Whoever is on the way to enrol needs no reminder to.
  return next?.startsWith(routes.setup) ? redirect(await enrolmentPath(next)) : redirectOnward(next);
}

async function enrolmentPath(setup: string): Promise<string> {
  const session = await optionalSession();
  const mandates = session ? await mandatesOf(await requestContext(), session.user.id) : [];
  return mandates.some(({ kind }) => kind === "passkey") ? setup.replace(routes.setup, routes.addPasskey) : setup;
}
