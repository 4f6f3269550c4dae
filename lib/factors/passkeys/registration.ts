import type { Session } from "@/lib/accounts/sessions/sessions";
import type { Context, Transaction } from "@/lib/platform/context";
import { inOwnLanguage } from "@/lib/platform/context";
import type { Passkey } from "@/lib/platform/generated/client";
import { say } from "@/lib/platform/language/phrase";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { describeDevice, namesOfDevice } from "@/lib/platform/text/device";
import { readable } from "@/lib/platform/text/email";
import type { PublicKeyCredentialCreationOptionsJSON, WebAuthnCredential } from "@simplewebauthn/server";
import { z } from "zod";
import { freeName } from "../factor";
import { PROMPT_MS, keepChallenge, relyingParty, spendChallenge, webAuthn } from "./challenges";

export const MOST_PASSKEYS = 10;

export function passkeysOf(ctx: Context, userId: string): Promise<Passkey[]> {
  return ctx.db.passkey.findMany({ where: { userId }, orderBy: { createdAt: "asc" } });
}

/** With `replacing`, a device that holds one of the user's passkeys may make another. */
export async function registrationOptions(
  ctx: Context,
  { id, user }: Session,
  replacing: boolean,
): Promise<Outcome<"too-many-passkeys", { options: PublicKeyCredentialCreationOptionsJSON }>> {
  const present = replacing ? [] : await passkeysOf(ctx, user.id);
  if (present.length >= MOST_PASSKEYS) return refused("too-many-passkeys");
  const options = await (
    await webAuthn()
  ).generateRegistrationOptions({
    rpName: ctx.config.APP_NAME,
    rpID: relyingParty(ctx.config).expectedRPID,
    userID: Buffer.from(user.id),
    userName: readable(user.email),
    userDisplayName: readable(user.email),
    timeout: PROMPT_MS,
    excludeCredentials: present.map(({ credentialId }) => ({ id: credentialId })),
    // A plain security key with no PIN is welcome as a second factor. It just cannot sign in alone.
    authenticatorSelection: { residentKey: "preferred", userVerification: "preferred" },
  });
  await keepChallenge(ctx, `register:${id}`, options.challenge);
  return accepted({ options });
}

export async function verifyRegistration(
  ctx: Context,
  session: Session,
  answer: string,
): Promise<Outcome<"passkey-refused" | "passkey-expired", { credential: WebAuthnCredential; userVerified: boolean }>> {
  let challenge = "";
  const { verifyRegistrationResponse } = await webAuthn();
  const verified = await unlessMalformed(() =>
    verifyRegistrationResponse({
      ...relyingParty(ctx.config),
      response: JSON.parse(answer),
      expectedChallenge: (signed) => Boolean((challenge = signed)),
      requireUserVerification: false,
    }),
  );
  if (!verified?.verified) return refused("passkey-refused");
  if (!(await spendChallenge(ctx, `register:${session.id}`, challenge))) return refused("passkey-expired");
  return accepted(verified.registrationInfo);
}

/** As the WebAuthn Signal API takes it. A browser that is told this stops offering the user's other passkeys. */
export interface AcceptedPasskeys {
  rpId: string;
  userId: string;
  allAcceptedCredentialIds: string[];
}

export async function acceptedPasskeys(ctx: Context, userId: string): Promise<AcceptedPasskeys> {
  return {
    rpId: relyingParty(ctx.config).expectedRPID,
    userId: Buffer.from(userId).toString("base64url"),
    allAcceptedCredentialIds: (await passkeysOf(ctx, userId)).map(({ credentialId }) => credentialId),
  };
}

export async function isRegistered(ctx: Context, { id }: WebAuthnCredential): Promise<boolean> {
  return (await ctx.db.passkey.count({ where: { credentialId: id } })) > 0;
}

/** Gives the name that it got. */
export async function addPasskey(
  tx: Transaction,
  userId: string,
  { id, publicKey, counter, transports }: WebAuthnCredential,
  signsInAlone: boolean,
): Promise<string> {
  const device = namesOfDevice(tx.client.userAgent);
  const name = freeName(
    inOwnLanguage(tx, device.browser ? describeDevice(device) : say("factor.passkey")),
    await passkeysOf(tx, userId),
  );
  const now = tx.clock();
  // The list comes from the browser unchecked, and goes back to it as a hint.
  const hints = z
    .array(z.string().regex(/^[a-z-]{1,20}$/))
    .max(10)
    .catch([])
    .parse(transports);
  await tx.db.passkey.createMany({
    data: {
      userId,
      name,
      credentialId: id,
      publicKey,
      counter,
      transports: hints,
      signsInAlone,
      createdAt: now,
      lastUsedAt: now,
    },
  });
  return name;
}

/** The library throws on anything that it does not like, and so does reading what a client sent. */
export async function unlessMalformed<Result>(check: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await check();
  } catch {
    return undefined;
  }
}

/** True once for an account, and only while it has no passkey. */
export async function takePasskeyOffer(ctx: Context, id: string): Promise<boolean> {
  const where = { id, passkeyOffered: false, passkeys: { none: {} } };
  return (await ctx.db.user.updateMany({ where, data: { passkeyOffered: true } })).count === 1;
}
