import { plainHeader } from "./columns";
import type { Cell, Fields } from "./fields";
import type { SourceEntry } from "./rows";

const SHUT_OUT =
  /^(is|account|user)*(disabled|banned|blocked|suspended|locked|lockedout|inactive|deactivated|archived)(at|on)?$/;
const SHUT_OUT_UNTIL = /^(disabled|banned|blocked|suspended|locked)until$|^lockoutend$/;
const ADMITTED = /^(is|account|user|login)*(active|activated|enabled)$/;
const DELETED = /^(is)?(deleted|discarded)(at|on)?$/;
const CONFIRMED = /^(is)?(email)?(verified|confirmed)(at|on)?$/;
const STATUS = /^(account|user)?status$/;

/** The words of Okta, Cognito and Google among them. A password that must be changed is one that does not come along. */
const STATUSES: [keyof State | undefined, RegExp][] = [
  [
    undefined,
    /^(active|activated|enabled|ok|normal|confirmed|verified|approved|provisioned|recovery|passwordexpired|resetrequired|forcechangepassword|externalprovider)$/,
  ],
  ["unconfirmed", /^(unconfirmed|unverified|invited)$/],
  [
    "disabled",
    /^(inactive|disabled|banned|blocked|suspended|locked|lockedout|deactivated|archived|staged|deprovisioned|compromised|terminated|expired|pending)$/,
  ],
  ["leftOut", /^(deleted|removed)$/],
];

type State = Pick<SourceEntry, "disabled" | "unconfirmed" | "leftOut">;

/** Whether the user could sign in there. Where columns disagree, the one that shuts them out counts. */
export function readState(fields: Fields, now: Date): State {
  const state: State = {};
  // Okta leaves the date in `activated` empty for some who are active. A status says more than an empty cell.
  const hasStatus = fields.left.some(({ plain, value }) => STATUS.test(plain) && value !== undefined);
  const shutOut = [
    ...fields.flags(SHUT_OUT),
    ...fields.flags(ADMITTED).map((admitted) => !(admitted ?? hasStatus)),
    ...fields.take(SHUT_OUT_UNTIL).map((cell) => isAhead(fields, cell, now)),
  ];
  if (shutOut.includes(true)) state.disabled = true;
  if (fields.flags(DELETED).includes(true)) state.leftOut = true;
  if (fields.flags(CONFIRMED).some((confirmed) => !confirmed)) state.unconfirmed = true;

  for (const { header, value } of fields.take(STATUS)) {
    if (value === undefined) continue;
    const word = typeof value === "string" ? plainHeader(value) : "";
    const [effect, known] = STATUSES.find(([, words]) => words.test(word)) ?? [];
    if (effect) state[effect] = true;
    if (!known)
      fields.fault(
        `"${header}" has a value that is not known, and may shut the user out. Write active or disabled there, or rename the column if it means something else.`,
      );
  }
  return state;
}

/** A spreadsheet's 1/2/27 could be any of three days, so only the ISO form and Unix time are read. */
export function isAhead(fields: Fields, { header, value }: Cell, now: Date): boolean | undefined {
  if (value === undefined) return undefined;
  const text = typeof value === "object" ? "" : String(value);
  if (text === "infinity") return true;
  const iso = /^\d{4}-\d\d-\d\d/.test(text)
    ? text.replace(/ UTC$/, "Z").replace(/(:\d\d(\.\d+)?[+-]\d\d)$/, "$1:00")
    : "";
  const time = /^\d{10}(\d{3})?$/.test(text) ? Number(text.padEnd(13, "0")) : Date.parse(iso);
  return Number.isNaN(time)
    ? fields.fault(`"${header}" must be a date such as 2030-01-31T12:00:00Z.`)
    : time > now.getTime();
}
