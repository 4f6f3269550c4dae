import { setAddress } from "@/lib/accounts/address/change";
import { otherClaims } from "@/lib/accounts/address/displaced";
import type { Unadministrable } from "@/lib/accounts/permissions";
import { administer } from "@/lib/accounts/permissions";
import type { Context } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { queueMail } from "@/lib/platform/mail/queue";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { revokeAccess } from "@/lib/revocation/revoke";
import { claimRefusedMail, settledNotice } from "./mails";

export function contestedAccounts(ctx: Context): Promise<User[]> {
  return ctx.db.user.findMany({ where: { contestedAt: { not: null } }, orderBy: { contestedAt: "asc" } });
}

/** The accounts that this address has a claim on, and shares with another. */
export function accountsClaimedBy(ctx: Context, email: string): Promise<User[]> {
  const claimed = [
    { email },
    { displacedAddresses: { some: { email } } },
    { links: { some: { purpose: "undo-email", email } } },
  ];
  const moved = [
    { displacedAddresses: { some: {} } },
    { links: { some: { purpose: "undo-email", expiresAt: { gt: ctx.clock() } } } },
  ];
  return ctx.db.user.findMany({ where: { AND: [{ OR: claimed }, { OR: moved }] } });
}

/**
 * Gives the account to one of the addresses that claim it. The others lose every link, browser and say that they had.
 * The password and any outside accounts go too, since the other side may have them. The winner sets one by mail, and still needs the second factor or a recovery.
 */
export function settleContest(
  ctx: Context,
  userId: string,
  email: string,
): Promise<Outcome<Unadministrable | "no-claim" | "claim-taken">> {
  return administer(ctx, "change", userId, async (tx, user) => {
    const claims = [user.email, ...(await otherClaims(tx, user))];
    if (!claims.includes(email) || (claims.length === 1 && !user.contestedAt)) return refused("no-claim");
    if (!(await setAddress(tx, user, email)).ok) return refused("claim-taken");

    const settled = { id: userId, email };
    await tx.db.user.update({
      where: { id: userId },
      data: { contestedAt: null, displacedAddresses: { deleteMany: {} } },
    });
    await revokeAccess(tx, settled, "contest-settled", { notice: settledNotice(tx.config, claims) });
    await queueMail(
      tx,
      claims.filter((claim) => claim !== email),
      claimRefusedMail(),
    );
    return accepted();
  });
}
