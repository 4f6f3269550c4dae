import type { KeyEncoding } from "@/lib/factors/totp/parse-key";
import { parseKeyFields, parseTotpKey } from "@/lib/factors/totp/parse-key";
import { COLUMNS } from "./columns";
import type { Fields } from "./fields";
import type { PackedKey } from "./packed-keys";
import { packKey } from "./packed-keys";
import type { Hash } from "./password-forms";
import { parseHash } from "./password-forms";
import { readState } from "./read-state";
import type { SourceEntry } from "./rows";
import type { Given } from "./sources/source";

const FACTOR_IS_ON =
  /^(is|has|use|uses)?(t?otp|2fa|mfa|twofactor|2sv)(auth)?(enabled|enrolled|active|on)$|^(has|uses)(t?otp|2fa|mfa)$|^otprequiredforlogin$/;

/** Where a source departs from a plain file. */
export interface Dialect {
  hash?(text: string): Hash | undefined;
  /** Decrypts or unwraps a key's cell. It faults the row where it can't. */
  openKey?(text: string): string | undefined;
  keyEncoding?: KeyEncoding;
  /** False where the row's key was never confirmed. */
  keyInUse?: boolean;
  /** What an empty cell means in a column that switches 2FA on. Without this, it leaves the key to decide. */
  emptySwitch?: false;
}

/** Reads the columns that any file may have. A source's reader takes its own first. */
export function readUser(fields: Fields, given: Given, dialect: Dialect = {}): SourceEntry {
  const email = fields.text(COLUMNS.email);
  const username = fields.label(COLUMNS.username);
  const [givenName, familyName] = [fields.label(/^(first|given)name$/), fields.label(/^(last|family|sur)name$/)];
  const hash = fields.text(COLUMNS.passwordHash);
  const team = fields.text(COLUMNS.team);
  return {
    email,
    name: fields.label(COLUMNS.name) ?? ([givenName, familyName].join(" ").trim() || undefined),
    givenName,
    familyName,
    // Many systems put the address there.
    username: username?.toLowerCase() === email?.toLowerCase() ? undefined : username,
    ...(hash && passwordFrom(fields, dialect.hash ? dialect.hash(hash) : parseHash(hash))),
    ...readState(fields, given.now),
    ...readFactor(fields, dialect),
    team,
    role: team ? fields.text(COLUMNS.role) : undefined,
  };
}

export function passwordFrom(fields: Fields, hash: Hash | undefined): SourceEntry | undefined {
  if (!hash) return undefined;
  if ("fault" in hash) return fields.fault(hash.fault);
  return "lost" in hash ? { passwordLost: hash.lost } : { passwordHash: hash.stored };
}

function readFactor(fields: Fields, { openKey, keyEncoding, keyInUse = true, emptySwitch }: Dialect): SourceEntry {
  const switches = fields.flags(FACTOR_IS_ON).map((on) => on ?? emptySwitch);
  const cell = fields.text(COLUMNS.totp);
  const parameters = {
    algorithm: fields.label(/^(t?otp)?algorithm$/),
    // Some tools write 30.0 in a column that has empty cells.
    digits: fields.label(/^(t?otp)?digits$/)?.replace(/\.0+$/, ""),
    period: fields.label(/^period$|^t?otp(period|step|interval)$/)?.replace(/\.0+$/, ""),
  };
  const hadFactor = switches.includes(true);
  const factorOff = switches.includes(false) && !hadFactor;
  if (cell === undefined) return { hadFactor, factorOff };
  if (!keyInUse || factorOff) return { hadFactor, keyWasOff: true };
  const text = openKey ? openKey(cell) : cell;
  return {
    hadFactor,
    keys: text === undefined ? [] : keyFrom(fields, text, parameters, keyEncoding),
  };
}

/** The key, or none once the row is faulted. With no encoding given, only what can be nothing but base32 is read. */
export function keyFrom(
  fields: Fields,
  secret: string,
  parameters: Record<string, string | undefined>,
  encoding?: KeyEncoding,
): PackedKey[] {
  const isAddress = /^otpauth/i.test(secret);
  const named = Object.entries({ ...parameters, secret }).filter(
    (pair): pair is [string, string] => pair[1] !== undefined,
  );
  const parsed = isAddress ? parseTotpKey(secret) : parseKeyFields(new Map(named), encoding);
  const other = !encoding && !isAddress && otherEncoding(secret);
  if (other)
    fields.fault(
      `The TOTP secret is not plainly base32: ${other}.`,
      "Say how the keys are written, with --key-encoding base32, hex or raw.",
    );
  else if (parsed.ok) return [packKey(parsed.key)];
  else fields.fault(`The TOTP secret can't be read: ${parsed.item}.`);
  return [];
}

function otherEncoding(secret: string): string | undefined {
  if (/^([0-9a-f]{2}){16,}$/i.test(secret)) return "it looks like hex";
  return /^\w+$/.test(secret) && /[a-z]/.test(secret) && /[A-Z]/.test(secret)
    ? "it mixes upper and lower case, as raw keys do"
    : undefined;
}
