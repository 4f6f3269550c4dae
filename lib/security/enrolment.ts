import { isEnrolled } from "@/lib/accounts/enrolled";
import { asSession } from "@/lib/accounts/lock";
import type { Notice } from "@/lib/mail/notices";
import type { Context, Transaction } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { cleanTypedCode } from "@/lib/platform/typed-code";
import { completeRecovery } from "@/lib/recovery/finish";
import { setSessionFactor, type Session } from "@/lib/sessions/sessions";
import { clearBudget } from "@/lib/sign-in/budget";
import type { CurrentSession } from "@/lib/sign-in/standing";
import { addAuthenticator, removeAuthenticators } from "@/lib/totp/authenticators";
import type { Misfit } from "@/lib/totp/judge";
import { encodeSecret, keyUri } from "@/lib/totp/key-uri";
import { claimPendingKey, pendingSecret } from "@/lib/totp/pending-keys";
import { credentialChanged } from "./credential-changed";
import { removeAllFactors } from "./factors";
import { enabledNotice, replacedNotice } from "./mails";

export interface KeyOffer {
  uri: string;
  manualKey: string;
}

export function offerKey(ctx: Context, session: Session): Promise<Outcome<"session-ended", KeyOffer>> {
  return asSession(ctx, session, async (tx, user) => {
    const secret = await pendingSecret(tx, session);
    return accepted({ uri: keyUri(secret, tx.config.APP_NAME, user.email), manualKey: encodeSecret(secret) });
  });
}

/** Wrong codes cost no attempt here: whoever types them has the key on their screen. */
export async function confirmKey(
  ctx: Context,
  session: CurrentSession,
  typed: string,
): Promise<Outcome<Misfit | "not-a-code" | "key-expired" | "session-ended">> {
  const code = cleanTypedCode(typed);
  if (!/^\d{6}$/.test(code)) return refused("not-a-code");

  return asSession(ctx, session, async (tx, user) => {
    const claimed = await claimPendingKey(tx, session, code);
    if (!claimed.ok) return claimed;

    const notice = await makeRoomForFactor(tx, session, user);
    await addAuthenticator(tx, user.id, claimed.key, claimed.step);
    await credentialChanged(tx, session, notice);
    return accepted();
  });
}

/** The old factors go only now, in the transaction that adds the new one. The password alone is never enough. */
async function makeRoomForFactor(tx: Transaction, session: CurrentSession, user: User): Promise<Notice> {
  if (session.standing === "recovering") {
    await removeAllFactors(tx, user.id);
    await clearBudget(tx, user.id);
    return completeRecovery(tx, session, user);
  }
  if (!(await isEnrolled(tx, user.id))) return enabledNotice(tx.config);
  await removeAuthenticators(tx, user.id);
  await setSessionFactor(tx, session, "totp");
  return replacedNotice(tx.config);
}
