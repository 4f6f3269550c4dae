import { isActive } from "@/lib/accounts/active";
import { isAnothersAddress, setAddress } from "@/lib/accounts/address/change";
import { announce } from "@/lib/accounts/announce";
import { admitLinkRequest, createLink } from "@/lib/accounts/links";
import { addressChangedNotice } from "@/lib/accounts/mails";
import { hasDirectoryPassword, mayChange } from "@/lib/accounts/managed";
import { nameOf, parseOptionalName } from "@/lib/accounts/names";
import { arePasswordsOn, mayResetPassword } from "@/lib/accounts/passwords/allowed";
import type { Unadministrable } from "@/lib/accounts/permissions";
import { administer } from "@/lib/accounts/permissions";
import { siteRoleOf } from "@/lib/accounts/site-roles";
import { changeUsername, parseUsername } from "@/lib/accounts/usernames";
import { recordEvent } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import type { Notice } from "@/lib/platform/mail/notices";
import { sendNotice } from "@/lib/platform/mail/notices";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { hasEnded } from "@/lib/platform/period";
import type { EmailRefusal } from "@/lib/platform/text/email";
import { normalizeEmail, parseEmail } from "@/lib/platform/text/email";
import { revokeAccess } from "@/lib/revocation/revoke";
import { type EmailChangeRefusal, mailChangeLink } from "@/lib/self-service/email";
import {
  addressChangeAskedNotice,
  changeInDirectoryNotice,
  passwordRevokedNotice,
  renamedNotice,
  resetSentNotice,
} from "./mails";
import type { Uninvitable } from "./organisation/joiners";
import { invitedAgain, resendAccountInvitation } from "./organisation/joiners";

export interface ProfileChange {
  name?: string;
  /** Only beside a name that came in parts. */
  givenName?: string;
  familyName?: string;
  username?: string;
}

/** Changes what is given, all or nothing, and tells the user. */
export async function setProfile(
  ctx: Context,
  userId: string,
  change: ProfileChange,
): Promise<Outcome<"name-too-long" | "username-unusable" | "username-taken" | "set-by-source" | Unadministrable>> {
  const named = change.name === undefined ? undefined : parseOptionalName(change.name);
  if (named && !named.ok) return named;
  const keyed = change.username === undefined ? undefined : parseUsername(change.username);
  if (keyed && !keyed.ok) return keyed;

  return administer(ctx, "change", userId, async (tx, user) => {
    const [rekeyed, renamed] = [keyed && keyed.username !== user.username, named && named.name !== user.name];
    const free = mayChange(
      tx.actor,
      user,
      ...(rekeyed ? (["username"] as const) : []),
      ...(renamed ? (["name"] as const) : []),
    );
    if (!free.ok) return free;
    if (keyed && rekeyed) {
      const changed = await changeUsername(tx, user, keyed.username);
      if (!changed.ok) return changed;
      await announce(tx, user, renamedNotice("username", user.username, keyed.username));
    }
    if (named && renamed) {
      const { givenName = null, familyName = null } = change;
      const saved = await tx.db.user.update({
        where: { id: userId },
        data: { name: named.name, givenName, familyName },
      });
      const notice = renamedNotice("name", nameOf(user), nameOf(saved));
      // What their organisation calls them is no news to them.
      await (tx.actor?.kind === "source"
        ? recordEvent(tx, user, notice.event, notice.detail)
        : announce(tx, user, notice));
    }
    return accepted();
  });
}

/** As when users do it themselves: the new address confirms, and the old one can undo it. */
export function askForAddress(
  ctx: Context,
  userId: string,
  typed: string,
): Promise<
  Outcome<
    EmailChangeRefusal | "address-taken" | "user-disabled" | "set-by-source" | Unadministrable,
    { email: string; atOnce?: true }
  >
> {
  return administer(ctx, "change", userId, async (tx, user) => {
    if (user.managed && (user.disabledAt || hasEnded(user, tx.clock()))) return moveLeaver(tx, user, typed);
    if (!isActive(user, tx.clock())) return refused("user-disabled");
    const free = mayChange(tx.actor, user, "email");
    if (!free.ok) return free;
    if (await isAnothersAddress(tx, normalizeEmail(typed), userId)) return refused("address-taken");
    const asked = await mailChangeLink(tx, user, typed);
    if (asked.ok) await sendNotice(tx, user, addressChangeAskedNotice(asked.email));
    return asked;
  });
}

/** Frees its address for someone new. Nobody is there to confirm, and a source moves it back if they return. */
async function moveLeaver(
  tx: Transaction,
  user: User,
  typed: string,
): Promise<Outcome<EmailRefusal | "address-taken", { email: string; atOnce: true }>> {
  const parsed = parseEmail(typed);
  if (!parsed.ok) return parsed;
  const moved = await setAddress(tx, user, parsed.email);
  if (!moved.ok) return moved;
  await recordEvent(tx, user, "email.changed", { to: parsed.email });
  await revokeAccess(tx, user, "address-changed");
  return accepted({ email: parsed.email, atOnce: true as const });
}

/** A source speaks for its addresses, so nothing is confirmed. Both are told. */
export function moveToAddress(
  ctx: Context,
  userId: string,
  email: string,
): Promise<Outcome<"address-taken" | Unadministrable>> {
  return administer(ctx, "change", userId, async (tx, user) => {
    if (tx.actor?.kind !== "source" || siteRoleOf(user)) return refused("not-permitted");
    if (user.email === email) return accepted();
    const moved = await setAddress(tx, user, email);
    if (!moved.ok) return moved;
    await tx.db.user.update({ where: { id: userId }, data: invitedAgain(tx, user) });
    const notice = addressChangedNotice(email, undefined);
    await revokeAccess(tx, { id: userId, email }, "address-changed", {
      notice,
      alsoTo: user.invitation ? null : user.email,
    });
    return accepted();
  });
}

/** The link goes to the user alone. It has a quota of its own, which no stranger can spend. */
export function sendPasswordReset(
  ctx: Context,
  userId: string,
): Promise<Outcome<Uninvitable | "set-by-source" | "passwords-off">> {
  return administer(ctx, "help", userId, async (tx, user) => {
    if (!isActive(user, tx.clock())) return refused("user-disabled");
    if (hasDirectoryPassword(user)) return refused("set-by-source", { item: user.sourceName ?? "" });
    if (!(await arePasswordsOn(tx))) return refused("passwords-off");
    // No other mail reaches a joiner before their invitation, which does the same.
    if (user.invitation) return resendAccountInvitation(tx, userId);
    const admitted = await admitLinkRequest(tx, "operator-reset", user.email);
    if (admitted.ok) await announce(tx, user, resetSentNotice(tx, await resetLinkFor(tx, user)));
    return admitted;
  });
}

/** Takes an account back from whoever else has it. Nothing refuses that: a disabled account only goes without the link. A directory's password can be ended only there. */
export function revokePassword(
  ctx: Context,
  userId: string,
): Promise<Outcome<Unadministrable, { mailedLink: boolean; inDirectory: boolean }>> {
  return administer(ctx, "change", userId, async (tx, user) => {
    const inDirectory = hasDirectoryPassword(user);
    const mailedLink = isActive(user, tx.clock()) && (await mayResetPassword(tx, user));
    const notice = async (): Promise<Notice> =>
      inDirectory
        ? changeInDirectoryNotice(tx)
        : passwordRevokedNotice(tx, mailedLink ? await resetLinkFor(tx, user) : undefined);
    await revokeAccess(tx, user, "password-revoked", { notice });
    return accepted({ mailedLink, inDirectory });
  });
}

function resetLinkFor(tx: Transaction, { id, email }: User): Promise<string> {
  return createLink(tx, { purpose: "reset-password", email, userId: id });
}
