import { parseBackupCode } from "@/lib/backup-codes/format";
import { announce } from "@/lib/mail/notices";
import { refused } from "@/lib/platform/outcome";
import { cleanTypedCode } from "@/lib/platform/typed-code";
import { authenticatorsOf, spendCode, type CodeRefusal } from "@/lib/totp/authenticators";
import { ATTEMPTS, returnAttempt, settleFailure, takeAttempt, type Barred } from "../budget";
import { lockedNotice } from "../mails";
import type { Factor } from "./factor";

export type TotpRefusal = CodeRefusal | Barred | "not-a-code" | "backup-code-in-wrong-form";

export const totp: Factor<TotpRefusal> = async (ctx, { user }, answer) => {
  const code = cleanTypedCode(answer);
  const authenticators = (await authenticatorsOf(ctx, user.id)).filter(({ digits }) => digits === code.length);
  if (!/^\d+$/.test(code) || authenticators.length === 0) {
    return refused(parseBackupCode(answer) ? "backup-code-in-wrong-form" : "not-a-code");
  }

  return {
    ok: true,
    async spend(tx) {
      const taken = await takeAttempt(tx, user.id);
      if (!taken.ok) return taken;

      const outcome = await spendCode(tx, authenticators, code);
      if (outcome.ok) {
        await returnAttempt(tx, taken.budget);
        return outcome;
      }
      const settled = await settleFailure(tx, taken.budget);
      if (settled.ok) return { ...outcome, attempts: { left: settled.left, of: ATTEMPTS } };
      await announce(tx, user, lockedNotice(tx.config, settled));
      return settled;
    },
  };
};
