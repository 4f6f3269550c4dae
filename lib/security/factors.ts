import { isEnrolled } from "@/lib/accounts/enrolled";
import { asSession } from "@/lib/accounts/lock";
import { removeBackupCodes } from "@/lib/backup-codes/sets";
import { mandatesOf } from "@/lib/mandates/mandates";
import type { Context, Transaction } from "@/lib/platform/context";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { setSessionFactor, type Session } from "@/lib/sessions/sessions";
import { removeAuthenticators } from "@/lib/totp/authenticators";
import { credentialChanged } from "./credential-changed";
import { turnedOffNotice } from "./mails";

export async function removeAllFactors(tx: Transaction, userId: string): Promise<void> {
  await removeAuthenticators(tx, userId);
  await removeBackupCodes(tx, userId);
}

export function turnOffTwoFactor(
  ctx: Context,
  session: Session,
): Promise<Outcome<"not-enrolled" | "operator-needs-2fa" | "under-mandate" | "session-ended">> {
  return asSession(ctx, session, async (tx, user) => {
    if (!(await isEnrolled(tx, user.id))) return refused("not-enrolled");
    if (user.operator) return refused("operator-needs-2fa");
    if ((await mandatesOf(tx, user.id)).length > 0) return refused("under-mandate");
    await removeAllFactors(tx, user.id);
    await setSessionFactor(tx, session, null);
    await credentialChanged(tx, session, turnedOffNotice(tx.config));
    return accepted();
  });
}
