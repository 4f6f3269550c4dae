// What only an operator reads, in the console or from the command. It is in English, and so is not in the catalogue.

import { LONGEST_USERNAME } from "@/lib/accounts/usernames";
import { LONGEST_SUPPORT } from "@/lib/operator/branding";
import { LARGEST_LOGO_KB, LONGEST_LOGO_SIDE } from "@/lib/platform/brand/logo";
import { commandLine } from "@/lib/platform/config/how-to-run";
import type { Team, User } from "@/lib/platform/generated/client";
import { english } from "@/lib/platform/language/translator";
import { readable } from "@/lib/platform/text/email";
import { firstFew } from "@/lib/platform/text/format";
import { LONGEST_NOTE } from "@/lib/platform/text/typed";
import type { Invited } from "@/lib/teams/invitations/send";
import type { Issued } from "@/lib/teams/issued";
import { invitedWords } from "./teams";
import type { Wording } from "./words";
import { about } from "./words";

export const consoleWording = {
  "claim-taken":
    "Another account has that address by now. Have its holder delete that account or move it, then settle again.",
  "no-claim": "That address has no open claim to the account. It may have been settled already.",
  "user-unconfirmed":
    "That account's address is not confirmed yet. Signing in, or resetting the password, mails its owner a link for that.",
  "username-unusable": about(
    "username",
    `A username has up to ${LONGEST_USERNAME} letters from a to z, digits, dots, hyphens and underscores, and starts with no dot or hyphen.`,
  ),
  "username-taken": about("username", "Someone else has that username, or once had it. Usernames are never reused."),
  "user-disabled": "That account is disabled. Enable it first.",

  "role-without-team": about("teams", "A role is one in a team. Pick the team, or leave the role at Member."),
  "team-renamed": ({ item }) =>
    `The team has renamed itself to “${item}” since this page was drawn. It is not verified. Verify it again if you stand behind that name.`,
  "not-permitted": "Your role does not allow that.",
  "own-account": "You can't disable or delete your own account from the console. Another operator can.",
  "owner-unknown": about("email", "No account has that address. Invite it to the team as an owner instead."),
  "other-checks-unusable": about(
    "otherChecks",
    `Say what else you checked, in up to ${english.text(LONGEST_NOTE)} characters. With no legal name on record, an ID alone proves nothing.`,
  ),
  "operator-by-command": () =>
    `An operator's second factor can be reset only on the server, with: ${commandLine("operators reset EMAIL")}`,
  "not-an-operator": "That account is not an operator's. Reset it from the console, where the user can cancel it.",
  "key-unreadable": ({ item }) => `That is not a TOTP key: ${item}.`,
  "accent-unusable": about("accent", "That isn't a colour. Write it like #1d4ed8."),
  "support-too-long": about("support", `The support contact can have up to ${LONGEST_SUPPORT} characters.`),
  "logo-too-large": about(
    "logo",
    `That file is over ${LARGEST_LOGO_KB} kB. Export the logo smaller: 120 pixels high is plenty.`,
  ),
  "logo-too-wide": about(
    "logo",
    `That image is over ${LONGEST_LOGO_SIDE} pixels on a side. Export it smaller: 120 pixels high is plenty.`,
  ),
  "logo-wrong-type": about(
    "logo",
    "That file is not a PNG, JPEG or WebP image, whatever its name says. An SVG can hold scripts, and mail programs don't show it, so export it as a PNG.",
  ),
} satisfies Wording;

export const consoleArrivals = {
  "user-deleted": "The account is deleted, and its owner was told.",
  "user-disabled": "The account is disabled and signed out everywhere.",
  "user-enabled": "The account can sign in again.",
  "user-signed-out": "The user is signed out everywhere, and was told.",
  "reset-sent": "A link to choose a new password is on its way to the user.",
  "password-revoked": "The account is taken back: its password no longer works, and its owner was told.",
  "address-asked": "The new address has been mailed. The account moves once its link is used.",
  "owner-named": "The team has its new owner, and its admins were told.",
  "app-registered": "The app is registered. It needs no secret.",
  "app-removed": "The app is removed, and its tokens no longer work.",
  "key-rotated": "ID tokens are now signed with the next key.",
  "reset-started": "The reset has started. The user was told, and can cancel it during the wait.",
  "review-approved":
    "Approved. The applicant was told, the wait has started, and the document is deleted. Once the recovery is finished, the account signs in with the contact address.",
  "contest-settled": "Settled. Every address that claimed the account was told.",
  "mandates-lifted": "The team's requirements are lifted, and its admins were told.",
  "review-declined": "Declined. The applicant was told why, and the document is deleted.",
  "mail-retried": "It is being tried again. Load this page in a moment: whatever is still listed has failed again.",
};

export function ownerWords(owners: { user: User }[]): string {
  return owners.map(({ user }) => readable(user.email) + (user.disabledAt ? " (disabled)" : "")).join(", ");
}

/** For whoever disables a team's admin. */
export function stoppingWords({ team, keys, invited }: Issued): string {
  const parts = [
    keys.length > 0 && `their API keys ${firstFew(keys)}`,
    invited.length > 0 && `their invitations to ${firstFew(invited.map(readable))}`,
  ];
  return `In “${team.name}”, ${parts.filter(Boolean).join(" and ")} stop working, and its other admins are told.`;
}

/** With its owner, since a name alone says nothing about who runs a team. */
export function teamChoices(teams: (Team & { members: { user: User }[] })[]): Record<string, string> {
  return Object.fromEntries(teams.map(({ slug, name, members }) => [slug, `${name} · ${ownerWords(members)}`]));
}

export function invitedByOperatorWords({ raised, members, ...outcome }: Invited & { raised: string[] }): string {
  const sent = english.text(invitedWords({ ...outcome, members: members.filter((email) => !raised.includes(email)) }));
  return raised.length > 0
    ? `${sent} In the team already, and given that role at once: ${english.list(raised.map(readable))}.`
    : sent;
}
