import { announce } from "@/lib/accounts/announce";
import type { Subject } from "@/lib/audit/events";
import { voidAllButWaysBack } from "@/lib/links/links";
import { type Notice } from "@/lib/mail/notices";
import type { Transaction } from "@/lib/platform/context";
import { cancelRecovery } from "@/lib/recovery/cancel";
import { endOtherSessions, type Session } from "@/lib/sessions/sessions";
import { endTrust } from "@/lib/trust/trusted-browsers";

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
