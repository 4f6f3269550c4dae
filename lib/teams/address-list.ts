import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { isDotless, normalizeEmail, parseEmail } from "@/lib/platform/text/email";
import anyAscii from "any-ascii";
import { keepOwnColumn, MAIL_COLUMN } from "./address-column";

export type ListRefusal =
  | "address-unreadable"
  | "address-not-ascii"
  | "names-without-address"
  | "row-with-several"
  | "mail-column-unclear"
  | "no-addresses";

const AND = /^(and|or|und|et|y)$/;
const NUMBER = /^\s*\d+[.)-]/;
/** With the apostrophe by which Excel marks text. Mail allows some at the start of an address, but nobody's has one. A phone number's plus stays. */
const BULLET = /^(?:[-*'•·◦▪‣–—−・]|\+(?!\d))+/;
const DOMAIN_LIKE = /\.\p{Ll}{2,}$/u;
/** What is left over when a comma was typed for the last dot of a domain. */
const DOMAIN_END = /^(com|org|net|edu|gov|[a-z]{2})$/;

/** What stands between two separators. */
interface Cell {
  text: string;
  /** The separator before it, with any spaces. */
  after: string;
  addresses: string[];
}

/**
 * Reads addresses as people paste them: from a mail's header, a spreadsheet or a typed list, with or without names.
 * Whatever may be a mistyped address, or a person without one, refuses the whole list. So nobody is left out
 * unnoticed, and no stranger is invited.
 */
export function parseAddressList(pasted: string): Outcome<ListRefusal, { emails: string[] }> {
  const emails = new Set<string>();
  const unaddressed: string[] = [];
  const typedLines = pasted
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .split(/[\r\n]+/)
    .filter((line) => line.trim());
  // A number counts as a bullet only where they count up from 1, since an address may begin so.
  const listed = typedLines.filter((line) => line.includes("@"));
  const numbered =
    listed.length > 1 && listed.every((line, index) => parseInt(line) === index + 1 && NUMBER.test(line));
  const own = keepOwnColumn(typedLines.map((line) => (numbered ? line.replace(NUMBER, "") : line)));
  if (!own.ok) return own;
  const { lines } = own;
  const [top = ""] = lines;
  const mailColumns = top.includes("@")
    ? []
    : cellsOf(top).filter(({ text }) => MAIL_COLUMN.test(text) && !DOMAIN_LIKE.test(text));
  const headed = mailColumns.length > 0 && cellsOf(top).length > 1;
  const body = mailColumns.length > 0 ? lines.filter((line) => line !== top) : lines;
  // Lines with one address each and as many cells as one another are a table, even without a header.
  const alike = (count: (line: string) => number): boolean => body.length > 1 && new Set(body.map(count)).size === 1;
  const grid = alike((line) => line.split(/[,;|\t]/).length);
  const table = alike((line) => cellsOf(line).length) && body.every((line) => /^[^@<]*@[^@]*$/.test(line));

  for (const line of body) {
    const cells = cellsOf(line);
    const row = line.includes("@") && (headed || table || line.includes("\t"));
    // A row of a sheet is about one person, so a second address in it is someone else's.
    const several = new Set(cells.flatMap(({ addresses }) => addresses.map(normalizeEmail))).size > 1;
    if (several && (headed || isRowOfSheet(line, cells, grid)))
      return refused("row-with-several", { item: line.slice(0, 80) });
    const slip = slipIn(cells, row);
    if (slip) return refused("address-unreadable", { item: slip.slice(0, 80) });
    for (const typed of cells.flatMap(({ addresses }) => addresses)) {
      const parsed = parseEmail(typed);
      if (!parsed.ok)
        return refused(parsed.code === "email-not-ascii" ? "address-not-ascii" : "address-unreadable", {
          item: typed.slice(0, 80),
        });
      emails.add(parsed.email);
    }
    if (!row) unaddressed.push(...namesWithoutAddress(cells));
  }
  if (unaddressed.length > 0)
    return refused("names-without-address", {
      items: unaddressed.slice(0, 30).map((name) => name.slice(0, 80)),
    });
  return emails.size > 0 ? accepted({ emails: [...emails] }) : refused("no-addresses");
}

/** Without a header. In a `grid` every line has as many cells, empty ones included. */
function isRowOfSheet(line: string, cells: Cell[], grid: boolean): boolean {
  const names = line.includes("<") ? [] : cells.filter(({ addresses }) => addresses.length === 0);
  if (line.includes("\t")) return grid || names.length > 0;
  return grid ? names.length > 0 : names.length === 1 && names[0] === cells[0];
}

function cellsOf(line: string): Cell[] {
  return [...line.matchAll(/([\s,;、|]*)((?:["“][^"”]{0,200}["”]|\([^)]{0,200}\)|[^,;、|\t])+)/g)]
    .map(([, after = "", text = ""]) => ({
      after,
      text: text.trim().replace(/^"([^"]*)"$/, "$1"),
      addresses: wordsOf(text).filter((word) => word.includes("@")),
    }))
    .filter(({ text }) => text);
}

function wordsOf(text: string): string[] {
  return text
    .split(/[\s,;<>()[\]"“”]+/)
    .map((word) => word.replace(/^'(.*)'$/, "$1").replace(/^mailto:|^(to|cc|bcc):/i, ""))
    .map((word) => (word.includes("@") ? word.replace(/\.$/, "").replace(BULLET, "") : word))
    .filter(Boolean);
}

/** The text of an address that a space, a comma or a missing @ has broken. */
function slipIn(cells: Cell[], row: boolean): string | undefined {
  for (const [index, { text, addresses }] of cells.entries()) {
    // A name that is set apart by brackets, quotes or a colon may hold anything.
    const bare = text.replace(/^[^@<]*(?=<)|\([^)@]*\)|["“][^"”@]*["”]|^[^@]*:\s/g, " ");
    const loose = wordsOf(bare).filter((word) => !word.includes("@") && /\p{L}/u.test(word));
    const [first, last] = [addresses.at(0), addresses.at(-1)];
    if (!first || !last) {
      if (!row && loose.some((word) => DOMAIN_LIKE.test(word))) return text;
      continue;
    }
    if (!addresses.some((address) => address.startsWith("@")) && !standsForName(loose, first)) return text;

    const [before, next] = [cells[index - 1], cells[index + 1]];
    const dotless = isDotless(last) && !last.startsWith("@");
    const endsNext =
      next?.addresses.length === 0 && (dotless || (!row && next.after === "," && DOMAIN_END.test(next.text)));
    if (endsNext) return text + next.after + next.text;
    if (dotless) return text;
    const tight = cells[index]?.after ?? "";
    const beginsBefore =
      !row &&
      /^[,;]$/.test(tight) &&
      before &&
      /^[a-z]+$/i.test(before.text) &&
      !text.includes("<") &&
      !isNameOf(before.text, first);
    if (beginsBefore) return before.text + tight + text;
  }
  return undefined;
}

/** Whether the words beside an address are a name, and not a piece of the address that a space has cut off. */
function standsForName(loose: string[], address: string): boolean {
  const last = loose.at(-1);
  if (last === undefined || AND.test(last)) return true;
  if (loose.some((word) => DOMAIN_LIKE.test(word))) return false;
  if (/^[a-z]/.test(last)) return isNameOf(last, address);
  return isNameOf(loose.join(" "), address) || !/[a-z]/i.test(last) || (loose.length > 1 && /^[a-z]/.test(address));
}

function namesWithoutAddress(cells: Cell[]): string[] {
  return cells
    .filter(
      ({ text, addresses }, index) =>
        addresses.length === 0 && /\p{L}/u.test(text) && !isNamePart(text, cells[index - 1], cells[index + 1], cells),
    )
    .map(({ text }) => text);
}

/** As in "Lee, Ann <ann@…>" and "Ann Lee, ann@…". */
function isNamePart(text: string, before: Cell | undefined, next: Cell | undefined, cells: Cell[]): boolean {
  const comma = next !== undefined && next.after.includes(",") && next.addresses.length > 0;
  if (comma && next.text.includes("<")) {
    const surname = /^(\p{Ll}|\S+$)/u.test(text) && /^\S+( \p{L}\.?)?( \(.*\))? ?</u.test(next.text);
    // Where semicolons part the people, as in Outlook, a comma is within a name.
    return (
      surname ||
      cells.some(({ after }) => after.includes(";")) ||
      next.addresses.some((address) => isNameOf(text, address))
    );
  }
  if (comma && cells.length === 2) return true;
  return [before, next].some(
    (cell) => cell && !cell.text.includes("<") && cell.addresses.some((address) => isNameOf(text, address)),
  );
}

/** Whether a word of the name shows in the address, before its @. */
function isNameOf(name: string, address: string): boolean {
  const local = address.slice(0, address.indexOf("@")).toLowerCase();
  return anyAscii(name)
    .toLowerCase()
    .split(/[^a-z]+/)
    .some((word) => word.length > 1 && local.includes(word));
}
