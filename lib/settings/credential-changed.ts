import { announce } from "@/lib/accounts/announce";
import { voidAllButWaysBack } from "@/lib/accounts/links";
import { endOtherSessions, type Session } from "@/lib/accounts/sessions/sessions";
import type { Subject } from "@/lib/platform/audit/events";
import type { Transaction } from "@/lib/platform/context";
import { type Notice } from "@/lib/platform/mail/notices";
import { endTrust } from "@/lib/policy/trusted-browsers";
import { cancelRecovery } from "@/lib/recovery/cancel";

/** What follows every change of password or factor that a user makes. */
export async function credentialChanged(tx: Transaction, session: Session, notice: Notice): Promise<void> {
  await endOtherSessions(tx, session);
  await voidOpenRequests(tx, session.user);
  await announce(tx, session.user, notice);
}

/** Whatever was begun or trusted with the old password, address or factor may be a thief's. */
export async function voidOpenRequests(tx: Transaction, user: Subject): Promise<void> {
  await cancelRecovery(tx, user, "account-changed");
  await voidAllButWaysBack(tx, user.id);
  await endTrust(tx, { userId: user.id });
}
