import type { Authentication } from "@/lib/accounts/authentication";
import type { Ticket } from "@/lib/accounts/sessions/sessions";
import { holdSession, renewProof, signOutSession, startSession } from "@/lib/accounts/sessions/sessions";
import { isEnrolled } from "@/lib/factors/enrolled";
import type { Transaction } from "@/lib/platform/context";
import { secondFactorOf } from "@/lib/platform/methods";
import { claimTrust } from "@/lib/policy/trusted-browsers";
import type { CurrentSession } from "./current-session";

/** What a browser already holds when it signs in. */
export interface BrowserState {
  trustTokens?: string[];
  /** Whether its user has asked to stay signed in. */
  stays?: boolean;
  /** As it does in a second tab. The session is unset if it has run out. */
  held?: { token: string; session?: CurrentSession };
}

/**
 * Gives a browser the session that fits what it has proved. After a first step that is the challenge, if the account
 * has a second factor and the browser is not trusted. The caller holds the account's lock.
 */
export async function openSession(
  tx: Transaction,
  proved: Authentication,
  { trustTokens = [], held, stays }: BrowserState,
): Promise<Ticket> {
  const { user, methods } = proved;
  const owesFactor = !secondFactorOf(proved) && (await isEnrolled(tx, user.id));
  // The same user's session carries on, and with it its apps' tokens or its recovery.
  const own = held?.session?.user.id === user.id && held.session.standing !== "pending" ? held.session : undefined;
  if (held && own && (await holdSession(tx, own.id))) {
    if (!owesFactor && !methods.includes("provider-session")) return renewProof(tx, own, proved);
    return {
      token: held.token,
      stage: own.standing !== "recovering" ? "full" : "pending-2fa",
      userId: user.id,
      stays: own.stays,
    };
  }
  // The new cookie replaces the old one, whose session would live on unseen.
  if (held) await signOutSession(tx, held.token);

  if (!owesFactor) return startSession(tx, proved, { stage: "full", stays });
  const trustId = await claimTrust(tx, user.id, trustTokens);
  if (!trustId) return startSession(tx, proved, { stage: "pending-2fa", stays });
  return startSession(tx, { ...proved, methods: [...methods, "trusted-browser"] }, { stage: "full", trustId, stays });
}
