import { fold } from "@/lib/platform/database/search";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted } from "@/lib/platform/outcome";
import type { Edge } from "@/lib/platform/text/dates";
import { isDotless } from "@/lib/platform/text/email";
import { cutTo, LONGEST_NAME } from "@/lib/platform/text/typed";
import type { ListedPerson } from "@/lib/sources/listing";
import { addressOf, cellText, cellValue, isCellError, isRoundedNumber, plainId } from "./cells";
import type { Columns } from "./columns";
import { plain } from "./columns";
import { findDateOrder, readDate } from "./dates";
import type { SheetOptions } from "./options";
import { quoted, unreadable } from "./options";
import { readStatuses, saysInactive } from "./statuses";

export interface RowReader {
  read(cells: string[], where: string): ListedPerson;
  /** Filled as the rows are read. */
  teams: Map<string, string>;
}

/** First settles what only the whole sheet can show: its statuses, the order of its dates, and whether its ids are intact. */
export function rowReader(
  headers: string[],
  body: string[][],
  columns: Columns,
  options: SheetOptions & { statusIsChosen: boolean },
): Outcome<"source-unreadable", RowReader> {
  const valuesIn = (ats: number[]): string[] =>
    body.flatMap((cells) => ats.map((at) => cellValue(cells[at])).filter(Boolean));
  // A row with too many cells has them in the wrong columns.
  const isShifted = (cells: string[]): boolean => cells.slice(headers.length).some((cell) => cell.trim());

  const rounded = valuesIn(columns.id).find(isRoundedNumber);
  if (rounded)
    return unreadable(
      `A spreadsheet has rounded the ids, as in ${quoted([rounded])}. Export the file again, and don't save it with Excel.`,
    );
  const [statusAt] = columns.status;
  const overlooked =
    statusAt === undefined &&
    !options.statusIsChosen &&
    headers.find((_, at) => body.some((cells) => saysInactive(cells[at]?.trim() ?? "")));
  if (overlooked)
    return unreadable(
      `Is ${quoted([overlooked])} the status? Say so with --column status=HEADER, or that there is none with --column status=`,
    );
  const words = new Set(
    body
      .filter((cells) => !isShifted(cells))
      .map((cells) => cellValue(cells[statusAt ?? -1]))
      .filter((word) => word && !isCellError(word)),
  );
  const statuses = readStatuses(headers[statusAt ?? -1] ?? "", words, options.status);
  if (!statuses.ok) return statuses;
  const dated = findDateOrder(valuesIn([...columns.start, ...columns.end]), options.dateOrder);
  if (!dated.ok) return dated;

  const { meanings } = statuses;
  const { order } = dated;
  const used = Object.values(columns).flat();
  const lastNameFirst = plain(headers[columns.name[0] ?? -1] ?? "") === "lastnamefirstname";
  const teams = new Map<string, string>();

  function read(cells: string[], where: string): ListedPerson {
    const value = (field: keyof Columns): string => cellValue(cells[columns[field][0] ?? -1]);
    const id = isCellError(value("id")) ? "" : plainId(value("id"));
    const address = addressOf(value("email"));
    const person: ListedPerson = {
      where,
      id: id || undefined,
      email: address.ok ? address.email : undefined,
      active: true,
    };
    const skipped = (problem: string): ListedPerson => ({ ...person, problem });
    // Not even its id can be trusted.
    if (isShifted(cells))
      return {
        where,
        active: true,
        problem: "It has more cells than the header. A value with the separator in it must be in quotes.",
      };

    const status = statusAt === undefined ? "active" : meanings.get(value("status"));
    if (status === "inactive") return { ...person, active: false };
    const failed = used.map((at) => cellText(cells[at])).find(isCellError);
    if (failed) return skipped(`A cell shows ${failed}.`);
    Object.assign(person, nameIn(cells, columns, lastNameFirst));
    if (value("email") && (!address.ok || isDotless(address.email)))
      return {
        ...skipped(`${quoted([value("email")])} is not an address that mail can be sent to.`),
        ...(!id && { name: undefined }),
      };
    if (!status) return skipped("It has no status.");

    const dates = (edge: Edge): (Date | null | undefined)[] =>
      columns[edge].map((at) => readDate(cellValue(cells[at]), edge, order));
    const [starts, ends] = [dates("start"), dates("end")];
    const bad = [...starts, ...ends].indexOf(undefined);
    if (bad >= 0)
      return skipped(`${quoted([cells[[...columns.start, ...columns.end][bad] ?? -1] ?? ""])} is not a date.`);
    const inOrder = (all: (Date | null | undefined)[]): Date[] =>
      all.flatMap((date) => date ?? []).sort((one, other) => Number(one) - Number(other));
    // Of two starts, the later is a new contract, which counts only if an earlier spell has ended before it.
    const [first = null, latest] = [inOrder(starts)[0], inOrder(starts).at(-1)];
    const startsAt = first && latest && inOrder(ends).some((end) => end > first && end < latest) ? latest : first;
    // An end before the start is that of an earlier spell.
    const endsAt = inOrder(ends).find((end) => !latest || end > latest) ?? null;
    if (status === "coming" && !startsAt) return skipped("They have not started, and it has no start date.");

    return {
      ...person,
      username: value("username").toLowerCase() || undefined,
      teams:
        columns.team.length > 0
          ? teamsIn(
              columns.team.map((at) => cells[at] ?? ""),
              teams,
            )
          : undefined,
      ...(starts.length > 0 && { startsAt }),
      ...(ends.length > 0 && { endsAt }),
    };
  }
  return accepted({ read, teams });
}

/** "Na" and "Null" are names, so only a dash counts as none. */
function nameIn(
  cells: string[],
  columns: Columns,
  lastNameFirst: boolean,
): Pick<ListedPerson, "name" | "givenName" | "familyName"> {
  const text = (ats: number[]): string =>
    ats
      .map((at) => cellText(cells[at]))
      .filter((part) => /[\p{L}\p{N}]/u.test(part))
      .join(" ");
  const [givenName, familyName, whole] = [text(columns.first), text(columns.last), text(columns.name)];
  const name = cutTo(
    (lastNameFirst ? whole.replace(/^([^,]+), ?(.+)$/, "$2 $1") : whole) || `${givenName} ${familyName}`.trim(),
    LONGEST_NAME,
  ).trim();
  return { name: name || undefined, ...(givenName && familyName && { givenName, familyName }) };
}

/** A comma is part of many a department's name, so it separates nothing. A team is the same whatever its case and accents. */
function teamsIn(cells: string[], known: Map<string, string>): string[] {
  const names = cells
    .flatMap((cell) => cell.split(/[;|]/))
    .map((name) => cutTo(cellValue(name), LONGEST_NAME))
    .filter(Boolean);
  for (const name of names) if (!known.has(fold(name))) known.set(fold(name), name);
  return [...new Set(names.map(fold))];
}
