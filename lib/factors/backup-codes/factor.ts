import { announce } from "@/lib/accounts/announce";
import type { FirstStep } from "@/lib/factors/factor";
import type { Context } from "@/lib/platform/context";
import { type Outcome, refused } from "@/lib/platform/outcome";
import { cleanTypedCode } from "@/lib/platform/text/typed-code";
import type { Factor, Proof } from "../factor";
import { parseBackupCode } from "./format";
import { backupCodeUsedNotice } from "./mails";
import { activeSet, backupCodesLeft, removeBackupCodes, spendBackupCode } from "./sets";

/** Per session, with no lock on the account: 80 bits need none, and one would let a password thief shut the owner out. */
const TRIES = 5;

export type BackupCodeRefusal =
  | "not-a-backup-code"
  | "app-code-in-wrong-form"
  | "backup-code-wrong"
  | "backup-code-used"
  | "backup-tries-spent"
  | "no-backup-codes";

export const backupCode: Factor<BackupCodeRefusal> = {
  amr: "otp",
  guessable: false,
  prepare,
  removeAll: removeBackupCodes,
};

async function prepare(
  ctx: Context,
  { id, user }: FirstStep,
  answer: string,
): Promise<Outcome<BackupCodeRefusal, Proof<BackupCodeRefusal>>> {
  const code = parseBackupCode(answer);
  if (!code) return refused(/^\d{6,8}$/.test(cleanTypedCode(answer)) ? "app-code-in-wrong-form" : "not-a-backup-code");
  const set = await activeSet(ctx, user.id);
  // Tries are counted on the session, so there are none without one.
  if (!set || !id) return refused("no-backup-codes");

  const [session] = await ctx.db.session.updateManyAndReturn({
    where: { id, backupCodeTries: { lt: TRIES } },
    data: { backupCodeTries: { increment: 1 } },
  });
  if (!session) return refused("backup-tries-spent");
  const hash = await ctx.hashing.bcrypt(code, set.salt);

  return {
    ok: true,
    giveBack: (tx) => tx.db.session.updateMany({ where: { id }, data: { backupCodeTries: { decrement: 1 } } }),
    async spend(tx) {
      const outcome = await spendBackupCode(tx, set.id, hash);
      const left = TRIES - session.backupCodeTries;
      if (!outcome.ok) return left > 0 ? { ...outcome, attempts: { left, of: TRIES } } : refused("backup-tries-spent");
      await announce(tx, user, backupCodeUsedNotice(tx.config, await backupCodesLeft(tx, user.id)));
      return outcome;
    },
  };
}
