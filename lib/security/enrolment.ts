import { asSession } from "@/lib/accounts/lock";
import { announce } from "@/lib/mail/notices";
import type { Context } from "@/lib/platform/context";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { cleanTypedCode } from "@/lib/platform/typed-code";
import { endOtherSessions, type Session } from "@/lib/sessions/sessions";
import { isEnrolled } from "@/lib/sign-in/standing";
import { addAuthenticator } from "@/lib/totp/authenticators";
import type { Misfit } from "@/lib/totp/judge";
import { encodeSecret, keyUri } from "@/lib/totp/key-uri";
import { claimPendingKey, pendingSecret } from "@/lib/totp/pending-keys";
import { enabledNotice } from "./mails";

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
  session: Session,
  typed: string,
): Promise<Outcome<Misfit | "not-a-code" | "key-expired" | "session-ended">> {
  const code = cleanTypedCode(typed);
  if (!/^\d{6}$/.test(code)) return refused("not-a-code");

  return asSession(ctx, session, async (tx, user) => {
    if (await isEnrolled(tx, user.id)) return refused("key-expired");
    const claimed = await claimPendingKey(tx, session, code);
    if (!claimed.ok) return claimed;

    await addAuthenticator(tx, user.id, claimed.key, claimed.step);
    await endOtherSessions(tx, session);
    await announce(tx, user, enabledNotice(tx.config));
    return accepted();
  });
}
