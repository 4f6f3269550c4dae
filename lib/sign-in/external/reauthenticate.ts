import type { ReauthPurpose } from "@/lib/accounts/first-proof";
import type { ExternalIdentity } from "@/lib/accounts/identities";
import { admitLinkRequest, createLink, createToken } from "@/lib/accounts/links";
import { MINUTE } from "@/lib/platform/clock";
import { providerName } from "@/lib/platform/config/external-providers";
import type { Context } from "@/lib/platform/context";
import { transaction } from "@/lib/platform/context";
import { queueMail } from "@/lib/platform/mail/queue";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import { lockOwner } from "./by-provider";
import { stepUpMail } from "./mails";

/**
 * For someone who went back to their provider where others give their password. Gives the reauth, or mails it if the
 * provider did not say that they proved themselves just now. To finish a recovery they have a mailed link already.
 */
export function reauthenticate(
  ctx: Context,
  who: ExternalIdentity,
  { userId, purpose }: { userId: string; purpose: ReauthPurpose },
): Promise<Outcome<"identity-other" | "too-many-mails", { email: string; reauth?: string }>> {
  return transaction(ctx, async (tx) => {
    const user = await lockOwner(tx, who);
    if (user?.id !== userId) return refused("identity-other");
    const link = { purpose, userId, email: user.email, lifetimeMs: tx.config.STEP_UP_MINUTES * MINUTE };
    if (who.fresh || purpose === "recovery-reauth")
      return accepted({ email: user.email, reauth: await createToken(tx, link) });

    const admitted = await admitLinkRequest(tx, purpose, user.email);
    if (!admitted.ok) return admitted;
    await queueMail(
      tx,
      user.email,
      stepUpMail(tx.config, providerName(tx.config, who.provider), await createLink(tx, link)),
    );
    return accepted({ email: user.email });
  });
}
