import { after, MINUTE } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import type { Context } from "@/lib/platform/context";
import { hashToken } from "@/lib/platform/keys/tokens";

const LIFETIME_MS = 10 * MINUTE;
/** How long the browser's prompt stays open: time enough to fetch a key or a phone, and WebAuthn 3's own advice. */
export const PROMPT_MS = 5 * MINUTE;

/** What a challenge is for, and whose it is: a session's id or, before there is a session, the browser's token. */
export type Binding = `${"register" | "prove" | "sign-in"}:${string}`;

export function relyingParty({ APP_URL }: Config): { expectedOrigin: string; expectedRPID: string } {
  return { expectedOrigin: APP_URL, expectedRPID: new URL(APP_URL).hostname };
}

export async function keepChallenge(ctx: Context, binding: Binding, challenge: string): Promise<void> {
  await ctx.db.passkeyChallenge.createMany({
    data: { hash: hashOf(binding, challenge), expiresAt: after(ctx.clock(), LIFETIME_MS) },
  });
}

/** True for one caller, and only with the binding that the challenge was made for. */
export async function spendChallenge(ctx: Context, binding: Binding, challenge: string): Promise<boolean> {
  const { count } = await ctx.db.passkeyChallenge.deleteMany({
    where: { hash: hashOf(binding, challenge), expiresAt: { gt: ctx.clock() } },
  });
  return count === 1;
}

export async function sweepChallenges(ctx: Context): Promise<void> {
  await ctx.db.passkeyChallenge.deleteMany({ where: { expiresAt: { lte: ctx.clock() } } });
}

function hashOf(binding: Binding, challenge: string): string {
  return hashToken(`${binding}:${challenge}`);
}

/** It brings 200 modules, for certificates and their like, and most of what imports a factor needs none. */
export function webAuthn(): Promise<typeof import("@simplewebauthn/server")> {
  return import("@simplewebauthn/server");
}
