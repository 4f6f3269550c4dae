import { setAddress } from "@/lib/accounts/address/change";
import { addressesOnRecord } from "@/lib/accounts/address/displaced";
import { announce } from "@/lib/accounts/announce";
import { onAccount } from "@/lib/accounts/lock";
import { endAllSessions } from "@/lib/accounts/sessions/sessions";
import { requirePasswordWithPasskeys } from "@/lib/factors/passkeys/assertion";
import type { Context } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { queueMail } from "@/lib/platform/mail/queue";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { voidOpenRequests } from "@/lib/settings/credential-changed";
import { claimRefusedMail, settledNotice } from "./mails";

export function contestedAccounts(ctx: Context): Promise<User[]> {
  return ctx.db.user.findMany({ where: { contestedAt: { not: null } }, orderBy: { contestedAt: "asc" } });
}

/** The accounts that this address has a claim on, and shares with another. */
export function accountsClaimedBy(ctx: Context, email: string): Promise<User[]> {
  const claimed = [{ email, displacedAddresses: { some: {} } }, { displacedAddresses: { some: { email } } }];
  return ctx.db.user.findMany({ where: { OR: claimed } });
}

/**
 * Gives the account to one of the addresses that claim it. The others lose every link, browser and say that they had.
 * It opens nothing by itself: the winner still needs a password, and the second factor or a recovery.
 */
export function settleContest(
  ctx: Context,
  userId: string,
  email: string,
): Promise<Outcome<"no-such-user" | "no-claim" | "address-taken">> {
  return onAccount(ctx, userId, async (tx, user) => {
    const claims = [user.email, ...(await addressesOnRecord(tx, user))];
    if (claims.length < 2 || !claims.includes(email)) return refused("no-claim");
    const moved = await setAddress(tx, user, email);
    if (!moved.ok) return moved;

    const settled = { id: userId, email };
    await tx.db.user.update({
      where: { id: userId },
      data: {
        contestedAt: null,
        displacedAddresses: { deleteMany: {} },
        links: { deleteMany: {} },
        knownBrowsers: { deleteMany: {} },
      },
    });
    await endAllSessions(tx, userId);
    await requirePasswordWithPasskeys(tx, userId);
    await voidOpenRequests(tx, settled);
    await announce(tx, settled, settledNotice(tx.config, claims));
    await queueMail(
      tx,
      claims.filter((claim) => claim !== email),
      claimRefusedMail(tx.config),
    );
    return accepted();
  });
}
