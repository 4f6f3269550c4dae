import { type Ticket, isLive } from "@/lib/accounts/sessions/sessions";
import type { Transaction } from "@/lib/platform/context";
import type { CurrentSession } from "./standing";

/** The session that a browser already has when it signs in, as it does from a second tab. */
export interface HeldSession {
  session: CurrentSession;
  ticket: Ticket;
}

/** The same user's session carries on, and with it its apps' tokens or its recovery's grant. The caller holds the account's lock. */
export async function carryingOn(
  tx: Transaction,
  held: HeldSession | undefined,
  userId: string,
): Promise<HeldSession | undefined> {
  const own = held?.session.user.id === userId && held.session.standing !== "pending";
  return own && (await isLive(tx, held.session)) ? held : undefined;
}
