import { MOST_APPS } from "@/lib/factors/totp/authenticators";
import type { EmailRefusal } from "@/lib/platform/text/email";
import { parseEmail } from "@/lib/platform/text/email";
import { cutTo, LONGEST_NAME, oneLine, parseName } from "@/lib/platform/text/typed";
import type { Role } from "@/lib/teams/roles";
import { isRole } from "@/lib/teams/roles";
import type { Position, Problem } from "./problems";
import type { Row } from "./rows";

export interface ImportedUser extends Omit<Row, "part" | "team" | "role"> {
  email: string;
}

export interface ImportedTeam extends Position {
  name: string;
  /** By address. */
  roles: Map<string, Role>;
}

export interface CheckedRows {
  users: ImportedUser[];
  teams: ImportedTeam[];
  problems: Problem[];
  /** Deleted accounts, service accounts and, where the operator said so, entries with no address. A user in `users` may be one more. */
  leftOut: number;
}

const ADDRESS_FAULTS: Record<EmailRefusal, string> = {
  "email-malformed": "The e-mail address is not one.",
  "email-not-ascii": "The e-mail address has letters outside ASCII before its @, which not every mail server carries.",
};

/** Makes one user of all the rows about them, in whatever order: one for each team, for each key, or from each file. */
export function checkRows(rows: Row[], skipWithoutAddress: boolean = false): CheckedRows {
  const users = new Map<string, ImportedUser>();
  const teams = new Map<string, ImportedTeam>();
  const problems: Problem[] = [];
  const owners = new Map(rows.filter(({ id, part }) => id && !part).map((row) => [row.id, row]));
  let leftOut = 0;

  for (const row of [...rows.filter(({ part }) => !part), ...rows.filter(({ part }) => part)]) {
    const fault = (cause?: string, mend?: string): void =>
      void (cause && problems.push({ file: row.file, row: row.row, cause, mend }));
    const owner = (row.part && owners.get(row.id)) || row;
    const namesake = row.id && !row.part ? owners.get(row.id) : undefined;
    if (namesake && namesake.email?.toLowerCase() !== row.email?.toLowerCase())
      fault(
        `${positionOf(namesake, row)} has the same id with another address, so keys could go to the wrong user. Import each site's files apart.`,
      );
    // A deleted entry with an id or a password of its own is another account, whose address may have been taken again.
    const isApart = owner.leftOut && (owner.id || owner.passwordHash || !parseEmail(owner.email ?? "").ok);
    if (isApart || (!owner.email && skipWithoutAddress)) leftOut += Number(owner === row);
    else if (!owner.email)
      fault(
        owner === row ? withoutAddress(row) : undefined,
        "Add the missing file or address, or pass --skip-without-address to leave these out.",
      );
    else {
      const address = parseEmail(owner.email);
      if (!address.ok) fault(owner === row ? ADDRESS_FAULTS[address.code] : undefined);
      else
        [takeUser(users, row, address.email), takeMembership(teams, row, address.email)].forEach((cause) =>
          fault(cause),
        );
    }
  }
  for (const user of users.values()) {
    if (user.factorOff && !user.hadFactor && user.keys) Object.assign(user, { keys: undefined, keyWasOff: true });
    if (user.leftOut) for (const { roles } of teams.values()) roles.delete(user.email);
  }
  return { users: [...users.values()], teams: [...teams.values()], problems, leftOut };
}

function positionOf(other: Position, here: Position): string {
  return `Row ${other.row}${other.file === here.file ? "" : ` of ${other.file}`}`;
}

function withoutAddress({ part, id = "", username }: Row): string {
  const who = oneLine(username ?? id.slice(id.indexOf(":") + 1)).slice(0, 64);
  return part
    ? `It is about the user "${who}", who is in no file, and was not imported before.`
    : `It has no e-mail address${who && ` ("${who}")`}.`;
}

/** The first row about a user becomes that user, so that nothing is copied. */
function takeUser(users: Map<string, ImportedUser>, row: Row, email: string): string | undefined {
  const user = users.get(email) ?? Object.assign(row, { email });
  users.set(email, user);
  for (const part of ["name", "givenName", "familyName"] as const)
    if (row[part]) user[part] = cutTo(oneLine(user[part] ?? row[part]), LONGEST_NAME);
  if (row.username && !row.part) user.username = (user.username ?? row.username).toLowerCase();
  if (user !== row) {
    if (user.own ?? row.own)
      return `${positionOf(user, row)} has the same address. Import Sallyport's own export by itself.`;
    if (row.passwordHash && (user.passwordHash ??= row.passwordHash) !== row.passwordHash)
      return `${positionOf(user, row)} has the same address with another password.`;
    for (const flag of ["hadFactor", "factorOff", "keyWasOff", "disabled", "unconfirmed", "leftOut"] as const)
      if (row[flag]) user[flag] = true;
    user.passwordLost ??= row.passwordLost;
    user.id ??= row.id;
    if (row.keys) user.keys = [...new Set([...(user.keys ?? []), ...row.keys])];
  }
  return (user.keys?.length ?? 0) > MOST_APPS
    ? `This user has more than ${MOST_APPS} keys. Remove those that are no longer used.`
    : undefined;
}

function takeMembership(
  teams: Map<string, ImportedTeam>,
  { file, row, team: typedName, role: typedRole }: Row,
  email: string,
): string | undefined {
  if (typedName === undefined) return undefined;
  const [named, role] = [parseName(typedName), typedRole?.toLowerCase() ?? "member"];
  if (!named.ok) return `A team's name has 1 to ${LONGEST_NAME} characters.`;
  if (!isRole(role)) return "The role must be owner, admin or member.";
  const team = teams.get(named.name.toLowerCase()) ?? { file, row, name: named.name, roles: new Map<string, Role>() };
  teams.set(named.name.toLowerCase(), team);
  if ((team.roles.get(email) ?? role) !== role) return "An earlier row gives this user another role in the same team.";
  team.roles.set(email, role);
  return undefined;
}
