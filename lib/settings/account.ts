import { addressesToTell } from "@/lib/accounts/address/displaced";
import { announce } from "@/lib/accounts/announce";
import { operatorAddresses } from "@/lib/accounts/disabled";
import { asSession } from "@/lib/accounts/lock";
import type { Session } from "@/lib/accounts/sessions/sessions";
import { recordEvent } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { LONGEST_NAME, oneLine } from "@/lib/platform/text/typed";
import { endTrust } from "@/lib/policy/trusted-browsers";
import { cancelRecovery } from "@/lib/recovery/cancel";
import { leaveAllTeams } from "@/lib/teams/members";
import { deletedNotice, legalNameNotice } from "./account-mails";

/** An empty name removes it. Saving the same name again keeps its date, which is what gives it weight in a review. */
export async function setLegalName(
  ctx: Context,
  session: Session,
  typed: string,
): Promise<Outcome<"name-too-long" | "session-ended">> {
  const legalName = oneLine(typed) || null;
  if (legalName && legalName.length > LONGEST_NAME) return refused("name-too-long");

  return asSession(ctx, session, async (tx, user) => {
    if (legalName === user.legalName) return accepted();
    await tx.db.user.update({
      where: { id: user.id },
      data: { legalName, legalNameSetAt: legalName ? tx.clock() : null },
    });
    await announce(tx, user, legalNameNotice(tx.config));
    return accepted();
  });
}

/** Ends one of the user's other sessions or, with no id, all of them. */
export function revokeSessions(ctx: Context, session: Session, id?: string): Promise<Outcome<"session-ended">> {
  return asSession(ctx, session, async (tx, user) => {
    const { count } = await tx.db.session.deleteMany({
      where: { userId: user.id, id: { equals: id, not: session.id } },
    });
    if (count > 0) await recordEvent(tx, user, "session.revoked", { count });
    return accepted();
  });
}

export function distrustBrowser(ctx: Context, session: Session, id: string): Promise<Outcome<"session-ended">> {
  return asSession(ctx, session, async (tx, user) => {
    if (await endTrust(tx, { userId: user.id, id })) await recordEvent(tx, user, "browser.distrusted");
    return accepted();
  });
}

/** Everything that the account owns goes with its row. Its audit events stay. */
export function deleteAccount(
  ctx: Context,
  session: Session,
): Promise<Outcome<"last-owner" | "last-operator" | "address-contested" | "session-ended">> {
  return asSession(ctx, session, async (tx, user) => {
    if (user.operator && (await isLastOperator(tx))) return refused("last-operator");
    if (user.contestedAt || (await addressesToTell(tx, user)).length > 0) return refused("address-contested");
    const left = await leaveAllTeams(tx, user);
    if (!left.ok) return left;
    await announce(tx, user, deletedNotice(tx.config));
    await cancelRecovery(tx, user, "account-changed");
    await tx.db.user.delete({ where: { id: user.id } });
    return accepted();
  });
}

/** The lock makes two operators who leave at once count one after the other. */
async function isLastOperator(tx: Transaction): Promise<boolean> {
  await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('sallyport operators'))`;
  return (await operatorAddresses(tx)).length <= 1;
}
