import type { Unadministrable } from "@/lib/accounts/permissions";
import { administer } from "@/lib/accounts/permissions";
import type { Context } from "@/lib/platform/context";
import { accepted, type Outcome } from "@/lib/platform/outcome";
import { revokeAccess } from "@/lib/revocation/revoke";
import { voidFirstOperatorLinks } from "./first-operator";
import { operatorNotice } from "./mails";
import { setDisabled } from "./users";

/** Naming an operator also enables the account, which is the way back if operators have disabled one another. */
export function setOperator(
  ctx: Context,
  userId: string,
  operator: boolean,
): Promise<Outcome<Unadministrable, { changed: boolean }>> {
  return administer(ctx, "set-role", userId, async (tx, user) => {
    const enabling = operator && user.disabledAt !== null;
    if (enabling) await setDisabled(tx, userId, false);
    if (user.operator === operator) return accepted({ changed: enabling });
    await tx.db.user.update({ where: { id: userId }, data: { operator } });
    if (operator) await voidFirstOperatorLinks(tx);
    await revokeAccess(tx, user, "role-changed", { notice: operatorNotice(operator) });
    return accepted({ changed: true });
  });
}
