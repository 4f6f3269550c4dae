"use server";

import { findIdentity } from "@/lib/accounts/identities";
import { refused } from "@/lib/platform/outcome";
import { routes, withQuery } from "@/lib/platform/routes";
import { requestAddressProof } from "@/lib/sign-in/external/by-mail";
import { forget, unlinkedIdentity } from "@/lib/web/external/authorization";
import { mailed } from "@/lib/web/forms/arrival";
import type { FormState } from "@/lib/web/forms/forms";
import { explain, fields } from "@/lib/web/forms/forms";
import { requestedNext } from "@/lib/web/request/request";
import { signInWith } from "@/lib/web/session/auth";
import { admitPublicForm, redirectOnward } from "@/lib/web/session/session-guards";

export async function sendAddressProof(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  const values = fields(form, "email");
  if (!admitted.ok) return explain(admitted, values);
  const who = await unlinkedIdentity(admitted.ctx);
  return mailed(
    who
      ? await requestAddressProof(admitted.ctx, who, values.email, await requestedNext())
      : refused("provider-expired"),
    values,
  );
}

export async function proveAddress(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);
  const [externalIdentity, next] = [await unlinkedIdentity(admitted.ctx), await requestedNext()];
  const outcome = await signInWith("address-proof", fields(form, "token"), { externalIdentity });
  if (!outcome.ok) return explain(outcome);
  const isNewAccount = externalIdentity && (await findIdentity(admitted.ctx, externalIdentity));
  if (isNewAccount) await forget("identity");
  return redirectOnward(isNewAccount ? next : withQuery(routes.linkIdentity, { next }));
}
