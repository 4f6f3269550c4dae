"use server";

import { findIdentity } from "@/lib/accounts/identities";
import { accepted, refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { requestAddressProof } from "@/lib/sign-in/external/by-mail";
import { unlinkedIdentity } from "@/lib/web/external/authorization";
import { mailed } from "@/lib/web/forms/arrival";
import type { FormState } from "@/lib/web/forms/forms";
import { explain, field, fields } from "@/lib/web/forms/forms";
import { forget } from "@/lib/web/request/cookies";
import { onward, requestedNext } from "@/lib/web/request/request";
import { signInWith } from "@/lib/web/session/auth";
import { admitPublicForm, redirectOnward } from "@/lib/web/session/session-guards";

export async function sendAddressProof(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm(
    async (ctx) => {
      const who = await unlinkedIdentity(ctx);
      return who ? requestAddressProof(ctx, who, field(form, "email")) : refused("provider-expired");
    },
    { mails: true },
  );
  return mailed(outcome, fields(form, "email"));
}

export async function proveAddress(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm(async (ctx) =>
    accepted({ ctx, externalIdentity: await unlinkedIdentity(ctx) }),
  );
  if (!admitted.ok) return explain(admitted);
  const { ctx, externalIdentity } = admitted;
  const outcome = await signInWith("address-proof", fields(form, "token"), { externalIdentity });
  if (!outcome.ok) return explain(outcome);
  const isNewAccount = externalIdentity && (await findIdentity(ctx, externalIdentity));
  if (isNewAccount) await forget("identity");
  return redirectOnward(isNewAccount ? await requestedNext() : await onward(routes.linkIdentity));
}
