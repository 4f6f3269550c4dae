import { recordEvent } from "@/lib/platform/audit/events";
import type { Context } from "@/lib/platform/context";
import { accepted, type Outcome } from "@/lib/platform/outcome";
import { revokeAccess } from "@/lib/revocation/revoke";
import { voidFirstOperatorLinks } from "./first-operator";
import { operatorNotice } from "./mails";
import type { Unadministrable } from "./permissions";
import { administer } from "./permissions";

/** Naming an operator also enables the account, which is the way back if operators have disabled one another. */
export function setOperator(
  ctx: Context,
  userId: string,
  operator: boolean,
): Promise<Outcome<Unadministrable, { changed: boolean }>> {
  return administer(ctx, "set-role", userId, async (tx, user) => {
    const disabledAt = operator ? null : user.disabledAt;
    if (user.operator === operator && user.disabledAt === disabledAt) return accepted({ changed: false });
    await tx.db.user.update({ where: { id: userId }, data: { operator, disabledAt } });
    if (operator && user.disabledAt) await recordEvent(tx, user, "account.enabled");
    if (operator) await voidFirstOperatorLinks(tx);
    await revokeAccess(tx, user, "role-changed", { notice: operatorNotice(operator) });
    return accepted({ changed: true });
  });
}
