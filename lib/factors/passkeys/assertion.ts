import type { Session } from "@/lib/accounts/sessions/sessions";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Passkey } from "@/lib/platform/generated/client";
import { newToken } from "@/lib/platform/keys/tokens";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import {
  generateAuthenticationOptions,
  verifyAuthenticationResponse,
  type AuthenticationResponseJSON,
  type AuthenticatorTransportFuture,
  type PublicKeyCredentialRequestOptionsJSON,
} from "@simplewebauthn/server";
import { z } from "zod";
import type { Proof } from "../factor";
import { keepChallenge, PROMPT_MS, relyingParty, spendChallenge, type Binding } from "./challenges";
import { passkeysOf, unlessMalformed } from "./registration";

export type PasskeyRefusal = "passkey-unknown" | "passkey-refused" | "passkey-expired" | "passkey-needs-password";

/** For a session's second factor or, with no session, for signing in by passkey alone. */
export async function assertionOptions(
  ctx: Context,
  session: Session | undefined,
): Promise<PublicKeyCredentialRequestOptionsJSON> {
  const own = session ? await passkeysOf(ctx, session.user.id) : [];
  const options = await generateAuthenticationOptions({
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

/** Finds the passkey that an answer names, among the session's own if there is a session. Nothing is verified until `spend`. */
export async function readAssertion(
  ctx: Context,
  session: Session | undefined,
  answer: string,
): Promise<Outcome<"passkey-unknown", Proof<PasskeyRefusal> & { userId: string }>> {
  const response = await unlessMalformed(async (): Promise<AuthenticationResponseJSON> => JSON.parse(answer));
  const { data: credentialId } = z.base64url().safeParse(response?.id);
  const found =
    credentialId && (await ctx.db.passkey.findUnique({ where: { credentialId, userId: session?.user.id } }));
  if (!response || !found) return refused("passkey-unknown", { item: credentialId });
  return { ok: true, userId: found.userId, spend: (tx) => spendAssertion(tx, session, found, response) };
}

async function spendAssertion(
  tx: Transaction,
  session: Session | undefined,
  passkey: Passkey,
  response: AuthenticationResponseJSON,
): Promise<Outcome<PasskeyRefusal>> {
  let challenge = "";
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
  if (!(await spendChallenge(tx, bindingOf(tx, session), challenge))) return refused("passkey-expired");

  const { newCounter, userVerified } = checked.authenticationInfo;
  if (!session && !(userVerified && (await tx.db.passkey.count({ where: { id: passkey.id, signsInAlone: true } }))))
    return refused("passkey-needs-password");
  // Synced passkeys always report 0. Any other must count upwards, or a copy of it is in use.
  const { count } = await tx.db.passkey.updateMany({
    where: { id: passkey.id, counter: newCounter === 0 ? 0 : { lt: newCounter } },
    data: { counter: newCounter, lastUsedAt: tx.clock(), ...(userVerified && { signsInAlone: true }) },
  });
  return count === 1 ? accepted() : refused("passkey-refused");
}

/** When an account is being taken back: a passkey that a thief added must not outlast it. Use with the new password restores each. */
export async function requirePasswordWithPasskeys(tx: Transaction, userId: string): Promise<void> {
  await tx.db.passkey.updateMany({ where: { userId }, data: { signsInAlone: false } });
}

function bindingOf({ client }: Context, session: Session | undefined): Binding {
  // A browser with no token gets a binding that nothing else can match.
  return session ? `prove:${session.id}` : `sign-in:${client.browserToken ?? newToken()}`;
}
