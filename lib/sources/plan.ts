// Compares what a source has read with what is here. Nothing in this file reads or writes the database.
import { isActive } from "@/lib/accounts/active";
import type { GivenField } from "@/lib/accounts/managed";
import { siteRoleOf } from "@/lib/accounts/site-roles";
import { parseUsername } from "@/lib/accounts/usernames";
import type { SourceLink } from "@/lib/operator/organisation/managed";
import { isLimiting } from "@/lib/operator/organisation/periods";
import type { ProfileChange } from "@/lib/operator/profiles";
import type { Subject } from "@/lib/platform/audit/events";
import { fold } from "@/lib/platform/database/search";
import type { Period } from "@/lib/platform/period";
import { changedPeriod, sameTime } from "@/lib/platform/period";
import { periodWords } from "@/lib/platform/text/dates";
import { readable } from "@/lib/platform/text/email";
import type { ListedPerson, Listing } from "./listing";
import { isStaying, matchAccounts } from "./match";
import type { Present, PresentAccount, PresentTeam } from "./present";

/** What is to happen to an account that exists. */
export interface Change {
  account: PresentAccount;
  link?: SourceLink;
  email?: string;
  profile?: ProfileChange;
  period?: Period;
  disabled?: boolean;
  /** By the source's ids. */
  joins: string[];
  leaves: string[];
}

export interface Skipped {
  who: string;
  why: string;
  /** What was not followed: all of their entry, or one part of it. */
  part: "all" | "address" | "username" | "dates" | "leaving" | "return";
}

export interface Plan {
  source: string;
  wayIn: Listing["wayIn"];
  /** The name of each team, by the source's id for it. */
  teamNames: Map<string, string>;
  newTeams: string[];
  renamedTeams: PresentTeam[];
  joiners: (ListedPerson & { email: string })[];
  changes: Change[];
  skipped: Skipped[];
  unchanged: number;
}

interface Planning {
  plan: Plan;
  present: Present;
  now: Date;
  /** The operators who can sign in, as the plan so far leaves them. */
  operators: Map<string, Period>;
}

export function makePlan(source: string, listing: Listing, present: Present, now: Date): Plan {
  const { matches, absent } = matchAccounts(source, listing, present.accounts, now);
  const teamNames = new Map([
    ...present.teams.map(({ externalId, name }) => [externalId, name] as const),
    ...listing.teams,
  ]);
  // A team that is known by its name keeps the spelling that it was made with.
  const renamedTeams = present.teams.filter(
    ({ externalId, name }) => name !== teamNames.get(externalId) && externalId !== fold(name),
  );
  const plan: Plan = {
    source,
    wayIn: listing.wayIn,
    teamNames,
    newTeams: [],
    renamedTeams,
    joiners: [],
    changes: [],
    skipped: [],
    unchanged: 0,
  };
  const operators = present.accounts.filter((account) => account.operator && isActive(account, now));
  const planning = { plan, present, now, operators: new Map(operators.map((account) => [account.id, account])) };

  for (const { person, account, heldElsewhere } of matches) {
    const { where, email, name, problem } = person;
    if (problem && person.active) {
      const known = email ?? account?.email;
      plan.skipped.push({ who: known ? readable(known) : (name ?? where), why: `${where}: ${problem}`, part: "all" });
    } else if (account) keep(plan, changeOf(planning, person, account));
    else if (email && isStaying(person, now)) plan.joiners.push(joinerOf(planning, { ...person, email }));
    else if (heldElsewhere)
      skip(
        planning,
        heldElsewhere,
        "leaving",
        `${where}: They have left, but their account is still open, because it follows the source ${heldElsewhere.sourceName}.`,
      );
  }
  const strangers = matches.flatMap(({ person, account }) =>
    person.active && !account && !person.id && !person.email ? person : [],
  );
  const named = new Map(strangers.map((person) => [person.name && fold(person.name), person]));
  for (const account of listing.partial ? [] : absent) {
    // An entry that says too little to tell whose it is may be theirs.
    const stranger = named.get(undefined) ?? named.get(fold(account.name ?? ""));
    if (stranger && !account.disabledAt)
      skip(
        planning,
        account,
        "leaving",
        `Not listed, but left as they are: ${stranger.where} has no usable address, and may be theirs.`,
      );
    else keep(plan, { account, joins: [], leaves: [], ...leaving(planning, account) });
  }

  const known = new Set(present.teams.map(({ externalId }) => externalId));
  const wanted = [...plan.joiners.flatMap(({ teams = [] }) => teams), ...plan.changes.flatMap(({ joins }) => joins)];
  plan.newTeams = [...new Set(listing.partial ? listing.teams.keys() : wanted)].filter((team) => !known.has(team));
  return plan;
}

function keep(plan: Plan, change: Change): void {
  const { link, email, profile, period, disabled, joins, leaves } = change;
  if ((link ?? email ?? profile ?? period ?? disabled ?? joins[0] ?? leaves[0]) === undefined) plan.unchanged++;
  else plan.changes.push(change);
}

function skip({ plan }: Planning, { email }: { email: string }, part: Skipped["part"], why: string): undefined {
  plan.skipped.push({ who: readable(email), why, part });
}

function joinerOf(planning: Planning, person: Plan["joiners"][number]): Plan["joiners"][number] {
  return { ...person, username: freeUsername(planning, person, { id: person.where, email: person.email }) };
}

/** The listed username, if it can be this account's. It is then nobody else's in this plan. */
function freeUsername(planning: Planning, { username }: ListedPerson, account: Subject): string | undefined {
  if (!username) return undefined;
  if (!parseUsername(username).ok)
    return skip(planning, account, "username", `“${username}” can't be a username. The rest is followed.`);
  const { usernames } = planning.present;
  if ((usernames.get(username) ?? account.id) !== account.id)
    return skip(
      planning,
      account,
      "username",
      `Someone else has the username ${username}, or once had it. The rest is followed.`,
    );
  usernames.set(username, account.id);
  return username;
}

export function givenFieldsOf({ name, username, startsAt, endsAt }: ListedPerson, password: boolean): GivenField[] {
  const given = { email: true, name, username, start: startsAt, end: endsAt, password };
  return (Object.keys(given) as GivenField[]).filter((field) => given[field]);
}

function changeOf(planning: Planning, person: ListedPerson, account: PresentAccount): Change {
  const { plan, present, now } = planning;
  const change: Change = { account, joins: [], leaves: [] };
  const [externalId, isNew] = [person.id ?? account.externalId, account.sourceName !== plan.source];
  // A leaver keeps what they have, teams too, for when they come back.
  if (!person.active) {
    const link =
      isNew || externalId !== account.externalId
        ? { userId: account.id, externalId, givenFields: ["email" as const] }
        : undefined;
    return { ...change, link, ...leaving(planning, account) };
  }

  const hasRole = siteRoleOf(account) !== undefined;
  const username =
    hasRole && person.username !== account.username ? undefined : freeUsername(planning, person, account);
  const byDirectory = plan.wayIn === "directory" && (!hasRole || account.givenFields.includes("password"));
  const [givenFields, logins = []] = [givenFieldsOf({ ...person, username }, byDirectory), person.logins];
  if (
    isNew ||
    JSON.stringify([externalId, givenFields, logins]) !==
      JSON.stringify([account.externalId, account.givenFields, account.logins])
  )
    change.link = { userId: account.id, externalId, givenFields, logins };

  if (person.email && person.email !== account.email)
    change.email = hasRole
      ? skip(
          planning,
          account,
          "address",
          `They have a role on the site, so only an operator moves them to ${readable(person.email)}.`,
        )
      : person.email;
  const { name, givenName, familyName } = person;
  const [renamed, rekeyed] = [name && name !== account.name, username && username !== account.username];
  if (renamed || rekeyed)
    change.profile = { ...(renamed && { name, givenName, familyName }), ...(rekeyed && { username }) };
  change.period = periodOf(planning, person, account);
  if (!isStaying(person, now)) return change;

  if (account.disabledAt)
    change.disabled = account.disabledBySource
      ? false
      : skip(planning, account, "return", "An operator disabled them, so only an operator enables them.");
  const [had, has] = [present.teamsGiven.get(account.id) ?? [], person.teams];
  return has
    ? { ...change, joins: has.filter((team) => !had.includes(team)), leaves: had.filter((team) => !has.includes(team)) }
    : change;
}

/** An empty date takes away only one that the source gave. */
function periodOf(planning: Planning, person: ListedPerson, account: PresentAccount): Period | undefined {
  const pick = (listed: Date | null | undefined, stored: Date | null, field: GivenField): Date | null =>
    listed ?? (listed === null && account.givenFields.includes(field) ? null : stored);
  const wanted = {
    startsAt: pick(person.startsAt, account.startsAt, "start"),
    endsAt: pick(person.endsAt, account.endsAt, "end"),
  };
  if (sameTime(wanted.startsAt, account.startsAt) && sameTime(wanted.endsAt, account.endsAt)) return undefined;
  if (!changedPeriod(wanted, {}).ok)
    return skip(planning, account, "dates", `They would end before they start: ${periodWords(wanted)}.`);

  const { operators, now } = planning;
  if (account.operator && isLimiting(wanted, now)) {
    if (![...operators].some(([id, { endsAt }]) => id !== account.id && !endsAt))
      return skip(
        planning,
        account,
        "dates",
        `They are the last operator with no end, so they don't get the dates ${periodWords(wanted)}.`,
      );
    if (isActive({ ...account, ...wanted }, now)) operators.set(account.id, wanted);
    else operators.delete(account.id);
  }
  return wanted;
}

function leaving(planning: Planning, account: PresentAccount): Pick<Change, "disabled"> {
  const { operators } = planning;
  if (account.disabledAt) return {};
  if (operators.has(account.id) && operators.size === 1)
    return { disabled: skip(planning, account, "leaving", "They have left, but are the last operator. Name another.") };
  operators.delete(account.id);
  return { disabled: true };
}
