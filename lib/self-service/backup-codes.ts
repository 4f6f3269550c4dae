import { asSession } from "@/lib/accounts/lock";
import { endSessionSql, type Session } from "@/lib/accounts/sessions/sessions";
import {
  drawSet,
  hasSavedSet,
  hasShownSet,
  markSetSaved,
  predecessorOf,
  retireSavedSet,
  storeShownSet,
} from "@/lib/factors/backup-codes/sets";
import { isEnrolled } from "@/lib/factors/enrolled";
import { recordEvent } from "@/lib/platform/audit/events";
import { MINUTE } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { writeTogether } from "@/lib/platform/database/writes";
import { takeQuota } from "@/lib/platform/limits/quota";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { revokeAccess } from "@/lib/revocation/revoke";
import { codesRenewedNotice } from "./mails";

/** A fresh set for someone who has none saved. The codes exist in the clear only in this answer. */
export async function showBackupCodes(
  ctx: Context,
  session: Session,
): Promise<
  Outcome<
    "too-many-sets" | "codes-replaced" | "session-ended",
    { setId: string; codes: string[]; followsAnother: boolean }
  >
> {
  // Each set takes ten turns of the hashing thread, on which everyone's backup codes are checked.
  const taken = await takeQuota(ctx, { name: `backup-sets:${session.user.id}`, limit: 15, windowMs: 10 * MINUTE });
  if (!taken.ok) return refused("too-many-sets", taken);

  const drawn = await drawSet(ctx);
  return asSession(ctx, session, async (tx, user) => {
    if (await hasSavedSet(tx, user.id)) return refused("codes-replaced");
    const followsAnother = await hasShownSet(tx, user.id);
    const setId = await storeShownSet(tx, user.id, drawn);
    await recordEvent(tx, user, "backup-codes.issued");
    return accepted({ setId, codes: drawn.codes, followsAnother });
  });
}

/** The old codes stop working at once, and the account can do nothing else until the new ones are saved. */
export function renewBackupCodes(ctx: Context, session: Session): Promise<Outcome<"not-enrolled" | "session-ended">> {
  return asSession(ctx, session, async (tx, user) => {
    if (!(await isEnrolled(tx, user.id))) return refused("not-enrolled");
    await retireSavedSet(tx, user.id);
    await revokeAccess(tx, session.user, "factor-changed", { by: session, notice: codesRenewedNotice(tx.config) });
    return accepted();
  });
}

/** A first set ends the session too, so that the user tries the new sign-in while everything is still at hand. */
export function acknowledgeBackupCodes(
  ctx: Context,
  session: Session,
  setId: string,
): Promise<Outcome<"codes-replaced" | "session-ended", { signedOut: boolean; renewed: boolean }>> {
  return asSession(ctx, session, async (tx, user) => {
    const predecessor = await predecessorOf(tx, user.id);
    const signedOut = predecessor === "nothing";
    const saved = await markSetSaved(tx, user.id, setId);
    if (!saved.ok) return saved;
    await recordEvent(tx, user, "backup-codes.saved");
    if (signedOut) await writeTogether(tx, endSessionSql(session));
    return accepted({ signedOut, renewed: predecessor === "saved codes" });
  });
}
