import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { parseEmail } from "@/lib/platform/text/email";
import anyAscii from "any-ascii";

export type ListRefusal = "address-unreadable" | "address-not-ascii" | "names-without-address" | "no-addresses";

const HEADER_CELL = /^(\p{L}+ )?(e-?)?mail([ _-]?(address|adresse))?(es|s|n)?$|^(address|courriel|correo)\b/iu;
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
  let headed = false;
  for (const line of pasted
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .split(/[\r\n]+/)) {
    const cells = cellsOf(line);
    if (!line.includes("@") && cells.some(({ text }) => HEADER_CELL.test(text))) {
      headed ||= cells.length > 1;
      continue;
    }
    const row = line.includes("@") && (headed || line.includes("\t"));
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
      item: unaddressed
        .map((name) => `“${name.slice(0, 80)}”`)
        .join(", ")
        .slice(0, 1000),
    });
  return emails.size > 0 ? accepted({ emails: [...emails] }) : refused("no-addresses");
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
    .map((word) => (word.includes("@") ? word.replace(/\.$/, "") : word))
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
    const named =
      /@.*\./.test(last) &&
      !loose.some((word) => DOMAIN_LIKE.test(word)) &&
      addresses.some((address) => isNameOf(loose.join(" "), address));
    if (loose.length > 0 && !named && !addresses.some((address) => address.startsWith("@"))) return text;

    const [before, next] = [cells[index - 1], cells[index + 1]];
    const cutShort =
      next?.addresses.length === 0 &&
      (!/@.*\./.test(last) || (!row && next.after === "," && DOMAIN_END.test(next.text)));
    if (cutShort) return text + next.after + next.text;
    const cutOff =
      !row && cells[index]?.after === "," && before && /^[a-z]+$/.test(before.text) && !isNameOf(before.text, first);
    if (cutOff) return `${before.text},${text}`;
  }
  return undefined;
}

function namesWithoutAddress(cells: Cell[]): string[] {
  const addressed = cells.filter(({ addresses }) => addresses.length > 0);
  // A row of a CSV file has no spaces after its separators, and no more than one person.
  const oneRow =
    addressed.length === 1 && !addressed[0]?.text.includes("<") && cells.every(({ after }) => !/[,;]\s/.test(after));
  if (oneRow) return [];
  return cells
    .filter(
      ({ text, addresses }, index) =>
        addresses.length === 0 &&
        /\p{L}/u.test(text) &&
        !isNamePart(text, cells[index - 1], cells[index + 1], cells.length),
    )
    .map(({ text }) => text);
}

/** As in "Lee, Ann <ann@…>" and "Ann Lee, ann@…". */
function isNamePart(text: string, before: Cell | undefined, next: Cell | undefined, cellCount: number): boolean {
  const comma = next !== undefined && next.after.includes(",") && next.addresses.length > 0;
  if (comma && next.text.includes("<")) return !text.includes(" ") && /^\S+( \p{L}\.?)? ?</u.test(next.text);
  if (comma && cellCount === 2) return true;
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
