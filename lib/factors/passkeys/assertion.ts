import type { Session } from "@/lib/accounts/sessions/sessions";
import type { FirstStep } from "@/lib/factors/factor";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Passkey } from "@/lib/platform/generated/client";
import { newToken } from "@/lib/platform/keys/tokens";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import type {
  AuthenticationResponseJSON,
  AuthenticatorTransportFuture,
  PublicKeyCredentialRequestOptionsJSON,
} from "@simplewebauthn/server";
import { z } from "zod";
import type { Proof } from "../factor";
import { keepChallenge, PROMPT_MS, relyingParty, spendChallenge, webAuthn, type Binding } from "./challenges";
import { passkeysOf, unlessMalformed } from "./registration";

export type PasskeyRefusal = "passkey-unknown" | "passkey-refused" | "passkey-expired" | "passkey-needs-password";

/** For a session's second factor or, with no session, for signing in by passkey alone. */
export async function assertionOptions(
  ctx: Context,
  session: Session | undefined,
): Promise<PublicKeyCredentialRequestOptionsJSON> {
  const own = session ? await passkeysOf(ctx, session.user.id) : [];
  const options = await (
    await webAuthn()
  ).generateAuthenticationOptions({
    rpID: relyingParty(ctx.config).expectedRPID,
    allowCredentials: own.map(({ credentialId, transports }) => ({
      id: credentialId,
      transports: transports as AuthenticatorTransportFuture[],
    })),
    timeout: PROMPT_MS,
    userVerification: session ? "preferred" : "required",
  });
  await keepChallenge(ctx, bindingOf(ctx, session), options.challenge);
  return options;
}

/** Finds the passkey that an answer names, among the user's own after a first step. Nothing is verified until `spend`. */
export async function readAssertion(
  ctx: Context,
  first: FirstStep | undefined,
  answer: string,
): Promise<Outcome<"passkey-unknown", Proof<PasskeyRefusal> & { userId: string }>> {
  const response = await unlessMalformed(async (): Promise<AuthenticationResponseJSON> => JSON.parse(answer));
  const { data: credentialId } = z.base64url().safeParse(response?.id);
  const found = credentialId && (await ctx.db.passkey.findUnique({ where: { credentialId, userId: first?.user.id } }));
  if (!response || !found) return refused("passkey-unknown", { item: credentialId });
  return { ok: true, userId: found.userId, spend: (tx) => spendAssertion(tx, first, found, response) };
}

async function spendAssertion(
  tx: Transaction,
  first: FirstStep | undefined,
  passkey: Passkey,
  response: AuthenticationResponseJSON,
): Promise<Outcome<PasskeyRefusal>> {
  let challenge = "";
  const { verifyAuthenticationResponse } = await webAuthn();
  const checked = await unlessMalformed(() =>
    verifyAuthenticationResponse({
      ...relyingParty(tx.config),
      response,
      // The counter is checked by the write below, where a race cannot get round it.
      credential: { id: passkey.credentialId, publicKey: passkey.publicKey, counter: 0 },
      expectedChallenge: (signed) => Boolean((challenge = signed)),
      requireUserVerification: false,
    }),
  );
  const { userHandle } = response.response ?? {};
  if (!checked?.verified || (userHandle && userHandle !== Buffer.from(passkey.userId).toString("base64url")))
    return refused("passkey-refused");
  if (!(await spendChallenge(tx, bindingOf(tx, first), challenge))) return refused("passkey-expired");

  const { newCounter, userVerified } = checked.authenticationInfo;
  if (!first && !(userVerified && (await tx.db.passkey.count({ where: { id: passkey.id, signsInAlone: true } }))))
    return refused("passkey-needs-password");
  // A provider's word does not do: after a reset, a thief may have both that and the passkey.
  const restored = userVerified && first?.methods.includes("password");
  // Synced passkeys always report 0. Any other must count upwards, or a copy of it is in use.
  const { count } = await tx.db.passkey.updateMany({
    where: { id: passkey.id, counter: newCounter === 0 ? 0 : { lt: newCounter } },
    data: { counter: newCounter, lastUsedAt: tx.clock(), ...(restored && { signsInAlone: true }) },
  });
  return count === 1 ? accepted() : refused("passkey-refused");
}

function bindingOf({ client }: Context, first: FirstStep | undefined): Binding {
  // A caller with no session or token gets a binding that nothing else can match.
  return first ? `prove:${first.id ?? newToken()}` : `sign-in:${client.browserToken ?? newToken()}`;
}
