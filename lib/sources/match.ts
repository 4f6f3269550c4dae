// Says which account is whose. A mistake here gives one person another's password and factors, so what is in doubt is skipped.
import { isActive } from "@/lib/accounts/active";
import { nameAndAddress } from "@/lib/accounts/names";
import { siteRoleOf } from "@/lib/accounts/site-roles";
import { DAY } from "@/lib/platform/clock";
import { fold } from "@/lib/platform/database/search";
import { readable } from "@/lib/platform/text/email";
import type { ListedPerson, Listing } from "./listing";
import type { PresentAccount } from "./present";

interface Match {
  person: ListedPerson;
  account?: PresentAccount;
  /** Of a leaver with no account here: the open account that another source holds under their address. */
  heldElsewhere?: PresentAccount;
}

export interface Matching {
  matches: Match[];
  /** The source's accounts that it no longer lists. */
  absent: PresentAccount[];
}

export function matchAccounts(
  source: string,
  { people, keptByHand, partial }: Listing,
  accounts: PresentAccount[],
  now: Date,
): Matching {
  const own = accounts.filter(({ sourceName }) => sourceName === source);
  const byId = new Map(own.map((account) => [account.externalId, account]));
  const byEmail = new Map(accounts.map((account) => [account.email, account]));
  const byUsername = new Map(accounts.map((account) => [account.username, account]));
  const matches = mergeRepeats(people, now).map((person): Match => ({
    person,
    account: person.id ? byId.get(person.id) : undefined,
  }));
  const staying = matches.filter(({ person }) => isStaying(person, now));
  const taken = new Set(matches.map(({ account }) => account));
  const sharers = groupBy(
    staying.filter(({ person }) => person.email),
    ({ person }) => person.email,
  );

  /** An address or a username finds an account only the first time, and only one that no other source holds. */
  function claim(match: Match, account: PresentAccount | undefined): void {
    if (match.account || !account || taken.has(account)) return;
    const { sourceName, externalId, disabledAt } = account;
    // A leaver's address may have gone to someone new.
    const isOwn = sourceName === source && (externalId === null || (!match.person.id && !disabledAt));
    if (sourceName === null || isOwn) taken.add((match.account = account));
  }
  const claimAddress = (match: Match): void => claim(match, byEmail.get(match.person.email ?? ""));
  staying.forEach(claimAddress);
  matches.forEach(claimAddress);
  for (const match of staying) {
    const account = byUsername.get(match.person.username ?? "");
    // A name that was someone's may since have gone to another.
    const mayBeTheirs = account && !siteRoleOf(account) && isActive(account, now) && sharesName(match.person, account);
    // Nobody reads the plan of a source that runs by itself, so there a guest with a like name must not pass.
    if (mayBeTheirs && (keptByHand || hasSameName(match.person, account)) && !byEmail.has(match.person.email ?? ""))
      claim(match, account);
  }

  for (const match of staying) {
    const { person, account } = match;
    const moves = account && person.email && person.email !== account.email;
    const problem =
      person.problem ??
      addressProblem(source, match, byEmail, sharers) ??
      // The source's ids may have shifted against its rows.
      (moves && sharers.has(account.email)
        ? `Their account's address, ${readable(account.email)}, is listed for someone else.`
        : undefined) ??
      (moves && keptByHand && !sharesName(person, account)
        ? `That id was ${nameAndAddress(account)}. Give someone new an id of their own. If it is the same person, change the name first, in a run of its own.`
        : undefined);
    match.person = { ...person, problem };
  }
  const unmatchedLeavers = partial ? [] : matches.filter(({ person, account }) => !account && !isStaying(person, now));
  for (const match of unmatchedLeavers) {
    const holder = byEmail.get(match.person.email ?? "");
    if (holder?.sourceName && holder.sourceName !== source && isActive(holder, now)) match.heldElsewhere = holder;
  }
  return { matches, absent: own.filter((account) => !taken.has(account)) };
}

function hasSameName(one: ListedPerson, other: PresentAccount): boolean {
  return Boolean(one.name) && fold(one.name ?? "") === fold(other.name ?? "");
}

/** True too where one of the two has none. */
function sharesName(one: { name?: string | null }, other: { name?: string | null }): boolean {
  const partsOf = (name: string): string[] =>
    fold(name)
      .split(/[^\p{L}\p{N}]+/u)
      .filter(Boolean);
  const [ours, theirs] = [partsOf(one.name ?? ""), partsOf(other.name ?? "")];
  return ours.length === 0 || theirs.length === 0 || ours.some((part) => theirs.includes(part));
}

function addressProblem(
  source: string,
  { person: { email, id }, account }: Match,
  byEmail: Map<string, PresentAccount>,
  sharers: Map<string | undefined, Match[]>,
): string | undefined {
  if (!email) return account ? undefined : "It has no address.";
  const other = sharers.get(email)?.find(({ person }) => person.id !== id);
  const holder = byEmail.get(email);
  if (other && (!account || account.externalId !== id || holder !== account))
    return `${other.person.where} has the same address under another id.`;
  if (!holder || holder === account) return undefined;
  if (holder.sourceName === null || account) return "Another account has this address.";
  return holder.sourceName === source
    ? `The account with this address has the id ${holder.externalId}. If it is the same person's, release it (--no-managed). If it is a leaver's, give it another address.`
    : `The account with this address belongs to the source ${holder.sourceName}, and follows only that. To move it, take it off that list and release it (--no-managed).`;
}

const WEEKEND_MS = 3 * DAY;

/** Someone may have a row for each of their teams, for each contract, or from before they were hired again. */
function mergeRepeats(people: ListedPerson[], now: Date): ListedPerson[] {
  const groups = groupBy(people, (person) => (person.id ? `id ${person.id}` : (person.email ?? person)));
  return [...groups.values()].flatMap((all) => {
    const current = all.some((person) => isStaying(person, now)) ? all.filter((person) => isStaying(person, now)) : all;
    const [first, ...others] = current;
    if (!first || others.length === 0) return first ?? [];
    const email = current.find((person) => person.email)?.email;
    const rival = isStaying(first, now) ? current.find((person) => person.email && person.email !== email) : undefined;
    const problem = rival
      ? `${rival.where} has the same id, and another address.`
      : current.find((person) => person.problem)?.problem;
    // The first spell counts, with those that follow on from it. One after a gap is read once that has ended.
    const [spell = first, ...later] = current.toSorted(
      (one, other) => Number(one.startsAt ?? 0) - Number(other.startsAt ?? 0),
    );
    const last = later.reduce(
      (until, next) =>
        Number(next.startsAt ?? 0) <= endOf(until) + WEEKEND_MS && endOf(next) > endOf(until) ? next : until,
      spell,
    );
    const begun = current.filter((person) => person === spell || !(person.startsAt && person.startsAt > now));
    const teams = first.teams && [...new Set(begun.flatMap((person) => person.teams ?? []))];
    return { ...spell, endsAt: last.endsAt, email, teams, problem };
  });
}

export function isStaying(person: ListedPerson, now: Date): boolean {
  return person.active && endOf(person) > now.getTime();
}

function endOf({ endsAt }: ListedPerson): number {
  return endsAt?.getTime() ?? Infinity;
}

function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}
