import { isAnothersAddress } from "@/lib/accounts/address/change";
import { announce } from "@/lib/accounts/announce";
import { admitLinkRequest, createLink } from "@/lib/accounts/links";
import { nameOf, parseOptionalName, wholeName } from "@/lib/accounts/names";
import type { Unadministrable } from "@/lib/accounts/permissions";
import { administer } from "@/lib/accounts/permissions";
import { changeUsername, parseUsername } from "@/lib/accounts/usernames";
import type { Context, Transaction } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import type { Notice } from "@/lib/platform/mail/notices";
import { sendNotice } from "@/lib/platform/mail/notices";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { normalizeEmail } from "@/lib/platform/text/email";
import { revokeAccess } from "@/lib/revocation/revoke";
import { type EmailChangeRefusal, mailChangeLink } from "@/lib/self-service/email";
import { addressChangeAskedNotice, passwordRevokedNotice, renamedNotice, resetSentNotice } from "./mails";

export interface ProfileChange {
  name?: string;
  username?: string;
}

/** Changes what is given, all or nothing, and tells the user. */
export async function setProfile(
  ctx: Context,
  userId: string,
  change: ProfileChange,
): Promise<Outcome<"name-too-long" | "username-unusable" | "username-taken" | Unadministrable>> {
  const named = change.name === undefined ? undefined : parseOptionalName(change.name);
  if (named && !named.ok) return named;
  const keyed = change.username === undefined ? undefined : parseUsername(change.username);
  if (keyed && !keyed.ok) return keyed;

  return administer(ctx, "change", userId, async (tx, user) => {
    if (keyed && keyed.username !== user.username) {
      const changed = await changeUsername(tx, user, keyed.username);
      if (!changed.ok) return changed;
      await announce(tx, user, renamedNotice("username", user.username, keyed.username));
    }
    if (named && named.name !== user.name) {
      const renamed = await tx.db.user.update({ where: { id: userId }, data: wholeName(named.name) });
      await announce(tx, user, renamedNotice("name", nameOf(user), nameOf(renamed)));
    }
    return accepted();
  });
}

/** As when users do it themselves: the new address confirms, and the old one can undo it. */
export function askForAddress(
  ctx: Context,
  userId: string,
  typed: string,
): Promise<Outcome<EmailChangeRefusal | "address-taken" | "user-disabled" | Unadministrable, { email: string }>> {
  return administer(ctx, "change", userId, async (tx, user) => {
    if (user.disabledAt) return refused("user-disabled");
    if (await isAnothersAddress(tx, normalizeEmail(typed), userId)) return refused("address-taken");
    const asked = await mailChangeLink(tx, user, typed);
    if (asked.ok) await sendNotice(tx, user, addressChangeAskedNotice(asked.email));
    return asked;
  });
}

/** The link goes to the user alone. It has a quota of its own, which no stranger can spend. */
export function sendPasswordReset(
  ctx: Context,
  userId: string,
): Promise<Outcome<"user-disabled" | "too-many-mails" | Unadministrable>> {
  return administer(ctx, "change", userId, async (tx, user) => {
    if (user.disabledAt) return refused("user-disabled");
    const admitted = await admitLinkRequest(tx, "operator-reset", user.email);
    if (admitted.ok) await announce(tx, user, resetSentNotice(tx.config, await resetLinkFor(tx, user)));
    return admitted;
  });
}

/** Takes an account back from whoever else has it. Nothing refuses that: a disabled account only goes without the link. */
export function revokePassword(
  ctx: Context,
  userId: string,
): Promise<Outcome<Unadministrable, { mailedLink: boolean }>> {
  return administer(ctx, "change", userId, async (tx, user) => {
    const notice = async (): Promise<Notice> =>
      passwordRevokedNotice(tx.config, user.disabledAt ? undefined : await resetLinkFor(tx, user));
    await revokeAccess(tx, user, "password-revoked", { notice });
    return accepted({ mailedLink: !user.disabledAt });
  });
}

function resetLinkFor(tx: Transaction, { id, email }: User): Promise<string> {
  return createLink(tx, { purpose: "reset-password", email, userId: id });
}
