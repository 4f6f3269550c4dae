// What only an operator reads, in the console or from the command. It is in English, and so is not in the catalogue.

import { checkActive } from "@/lib/accounts/active";
import { LONGEST_USERNAME } from "@/lib/accounts/usernames";
import { LONGEST_SUPPORT } from "@/lib/operator/branding";
import type { HelpAct } from "@/lib/operator/organisation/help-desk";
import type { SiteRole } from "@/lib/platform/actor";
import { LARGEST_LOGO_KB, LONGEST_LOGO_SIDE } from "@/lib/platform/brand/logo";
import { commandLine } from "@/lib/platform/config/how-to-run";
import type { Team, User } from "@/lib/platform/generated/client";
import { english } from "@/lib/platform/language/translator";
import { readable } from "@/lib/platform/text/email";
import { firstFew } from "@/lib/platform/text/format";
import { LONGEST_NOTE } from "@/lib/platform/text/typed";
import { LARGEST_UPLOAD_MB } from "@/lib/sources/sheet/options";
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
  "user-disabled": "That account is disabled, or outside its dates. Enable it first.",
  "role-without-team": about("teams", "A role is one in a team. Pick the team, or leave the role at Member."),
  "team-renamed": ({ item }) =>
    `The team has renamed itself to “${item}” since this page was drawn. It is not verified. Verify it again if you stand behind that name.`,
  "not-permitted": "Your role does not allow that.",
  "own-account": "You can't disable, end or delete your own account from the console. Another operator can.",
  "owner-unknown": about("email", "No account has that address. Invite it to the team as an owner instead."),
  "other-checks-unusable": about(
    "otherChecks",
    `Say what else you checked, in up to ${english.text(LONGEST_NOTE)} characters. With no legal name on record, an ID alone proves nothing.`,
  ),
  "operator-by-command": () =>
    `The second factor of an operator, or anyone else with a role, can be reset only on the server, with: ${commandLine("operators reset EMAIL")}`,
  "not-an-operator": "That account is not an operator's. Reset it from the console, where the user can cancel it.",
  "has-a-role": "The help desk can't act on anyone who has a role on the site, themselves included. Ask an operator.",
  "second-person-needed": "That is a high-value account, so a second person has to agree.",
  "own-request": "A second person has to agree, and you are the one who asked.",
  "not-managed": "Only a managed account gets an override from the help desk. An operator can reset any other.",
  "nothing-to-override": "They have no second factor, and can set one up when they sign in. No code is needed.",
  "has-way-in": "That account has been claimed already. If its password is lost, send a password reset.",
  "set-by-source": ({ item }) => `The source ${item} gives that, so change it there. It comes here with the next run.`,
  "disabled-by-operator": "An operator disabled that account, so only an operator enables it.",
  "last-operator-stays": "A source never shuts out the last operator.",
  "date-unusable": ({ item }) =>
    `“${item}” is not a date. Write it like 2027-03-31, or with a time like 2027-03-31T17:00.`,
  "period-backwards": about("until", "It would end before it starts."),
  "end-passed": about("until", "That end has passed already."),
  "team-needed": about("teams", "Name the team first."),
  "member-unknown": about("member", "No account has that address. Invite it to the team instead."),
  "team-not-managed": "Only a managed team follows a provider's group. Make it managed first.",
  "no-provider-of-groups":
    "No provider's groups count here. They come from AUTH_OIDC_ISSUER, or from Microsoft with AUTH_MICROSOFT_TENANT.",
  "operators-need-passwords": about(
    "passwords",
    "No operator could sign in without a password. Link a provider or add a passkey to an operator's account first.",
  ),
  "nobody-picked": "Tick at least one person first.",
  "source-name-unusable": about(
    "source",
    "A source's name has up to 40 letters from a to z, digits and hyphens, and is none of “directory”, “scim”, “provider” and “none”.",
  ),
  "source-unreadable": ({ item = "" }) => item,
  "source-of-other-kind": ({ item }) => `A source of another kind (${item}) has that name. Choose another.`,
  "source-busy": "That source is being synced just now. Try again when it has finished.",
  "sync-stopped": ({ item }) =>
    `Nothing was changed. ${item} If the list is whole and that is right, apply it with --force.`,
  "force-needed": about("force", "Tick the box to apply a plan that shuts out so many."),
  "plan-changed": "Something has changed since that plan was shown, so nothing was applied. Look at the new plan.",
  "sheet-missing": about("sheet", "Choose a file that is not empty."),
  "sheet-too-large": () =>
    about(
      "sheet",
      `That file is over ${LARGEST_UPLOAD_MB} MB. Sync it on the server, with: ${commandLine("users sync FILE")}`,
    ),
  "upload-gone": "That upload has been applied, or is more than an hour old. Upload the sheet again.",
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
  "webhook-removed": "The webhook is removed.",
  "webhook-retried": "The events that failed are on their way again.",
  "app-removed": "The app is removed, and its tokens no longer work.",
  "saml-key-made": "There is a new SAML key. Each SAML app stays on its old one until you move it, on its own page.",
  "key-rotated": "ID tokens are now signed with the next key.",
  "reset-started": "The reset has started. The user was told, and can cancel it during the wait.",
  "review-approved":
    "Approved. The applicant was told, the wait has started, and the document is deleted. Once the recovery is finished, the account signs in with the contact address.",
  "contest-settled": "Settled. Every address that claimed the account was told.",
  "mandates-lifted": "The team's requirements are lifted, and its admins were told.",
  "review-declined": "Declined. The applicant was told why, and the document is deleted.",
  "password-in-directory":
    "Their password is the directory's, and works until it is changed there. Do that now. They were told.",
  "member-added": "They are in the team.",
  "account-invited": "Their invitation is on its way, or will be on their first day.",
  "sync-started": "The sync has started.",
  "source-removed": "The source is removed. Its accounts and teams stay, and are yours to manage.",
  "mail-retried": "It is being tried again. Load this page in a moment: whatever is still listed has failed again.",
};

export const SITE_ROLE_NAMES: Record<SiteRole, string> = {
  operator: "Operator",
  "help-desk": "Help desk",
  auditor: "Auditor",
};

/** Why an account can't sign in, if it can't. */
export function inactiveWord(user: Parameters<typeof checkActive>[0], now: Date): string | undefined {
  const usable = checkActive(user, now);
  return usable.ok
    ? undefined
    : { "account-disabled": "Disabled", "account-ended": "Ended", "account-not-started": "Not started" }[usable.code];
}

export const HELP_ACTS: Record<HelpAct, { label: string; done: string }> = {
  override: { label: "Give an override code", done: "They were told by mail." },
  "reset-password": { label: "Send a password reset", done: "A link to choose a new password is on its way to them." },
  "resend-invitation": {
    label: "Resend the invitation",
    done: "Their invitation is on its way, or will be on their first day.",
  },
  "end-sessions": { label: "End their sessions", done: "They are signed out everywhere, and were told." },
};

export function ownerWords(owners: { user: User }[]): string {
  return owners.map(({ user }) => readable(user.email) + (user.disabledAt ? " (disabled)" : "")).join(", ");
}

/** Who decides on a team's members. */
export function keeperWords({ managed, sourceName, members }: Team & { members: { user: User }[] }): string {
  if (managed) return `managed by ${sourceName ? `the source ${sourceName}` : "the operators"}`;
  return members.length > 0 ? `owned by ${ownerWords(members)}` : "no owner";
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
  return Object.fromEntries(teams.map((team) => [team.slug, `${team.name} · ${keeperWords(team)}`]));
}

export function invitedByOperatorWords({ raised, members, ...outcome }: Invited & { raised: string[] }): string {
  const sent = english.text(invitedWords({ ...outcome, members: members.filter((email) => !raised.includes(email)) }));
  return raised.length > 0
    ? `${sent} In the team already, and given that role at once: ${english.list(raised.map(readable))}.`
    : sent;
}
