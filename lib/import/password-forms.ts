import { BEFORE_HASHING } from "@/lib/accounts/passwords/imported";
import { oneLine } from "@/lib/platform/text/typed";

// Past these, one sign-in would hold up everyone's for seconds.
const MOST_BCRYPT_COST = 15;
const MOST_ARGON2 = { m: 262_144, t: 20, p: 16 };
const MOST_SCRYPT_MB = 256;
const MOST_PBKDF2_ROUNDS = 5_000_000;

const DIGEST_BYTES: Record<string, number> = { sha1: 20, sha224: 28, sha256: 32, sha384: 48, sha512: 64 };

/** A hash in the form that is stored, or why a sound one can't be used here, or why it is no hash. */
export type Hash = { stored: string } | { lost: string } | { fault: string };

const NOT_WHOLE: Hash = {
  fault:
    "The password hash is not a whole bcrypt ($2a$, $2b$, $2y$), argon2, scrypt or PBKDF2 hash. Passwords in the clear are not imported.",
};

/** Reads the forms that name their own scheme: the usual ones with a leading $, Django's and Werkzeug's. */
export function parseHash(text: string): Hash {
  const hash = text.replace(/^\{(CRYPT|ARGON2|BCRYPT)\}|^argon2(?=\$argon2)|^bcrypt\$(?=\$2)/i, "");
  if (/^\$2[aby]\$/.test(hash)) return bcryptHash(hash);
  if (hash.startsWith("$argon2")) return argon2Hash(hash);
  if (hash.startsWith("bcrypt_sha256$"))
    return preparedBy(BEFORE_HASHING.sha256, bcryptHash(hash.slice(hash.indexOf("$") + 1)));
  for (const [form, read] of FORMS) {
    const [whole, ...parts] = form.exec(hash) ?? [];
    if (whole) return read(parts);
  }
  const scheme = /^\$(1|5|6|y|2x|P|H|apr1|fbscrypt|bcrypt-sha256)\$|^(md5|sha1|crypt)\$|^\{(S?SHA\d*|MD5)\}/.exec(
    hash,
  )?.[0];
  return scheme ? unsupported(scheme) : NOT_WHOLE;
}

const FORMS: [RegExp, (parts: string[]) => Hash][] = [
  [
    /^\$pbkdf2(?:-(sha\d+))?\$(?:i=)?(\d+)(?:,l=\d+)?\$([^$]+)\$([^$]+)$/,
    ([digest = "sha1", rounds, salt, key]) => pbkdf2Hash(digest, Number(rounds), base64(salt), base64(key)),
  ],
  [
    /^pbkdf2_(sha\d+)\$(\d+)\$([^$]+)\$([^$]+=)$/,
    ([digest = "", rounds, salt = "", key]) => pbkdf2Hash(digest, Number(rounds), Buffer.from(salt), base64(key)),
  ],
  [
    /^pbkdf2:(sha\d+):(\d+)\$([^$]+)\$([^$]+)$/,
    ([digest = "", rounds, salt = "", key]) => pbkdf2Hash(digest, Number(rounds), Buffer.from(salt), hex(key)),
  ],
  [
    /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([^$]+)\$([^$]+)$/,
    ([ln, r, p, salt, key]) => scryptHash([2 ** Number(ln), r, p], base64(salt), base64(key)),
  ],
  [
    /^scrypt\$(\d+)\$([^$]+)\$(\d+)\$(\d+)\$([^$]+)$/,
    ([n, salt = "", r, p, key]) => scryptHash([n, r, p], Buffer.from(salt), base64(key)),
  ],
  [
    /^scrypt:(\d+):(\d+):(\d+)\$([^$]+)\$([^$]+)$/,
    ([n, r, p, salt = "", key]) => scryptHash([n, r, p], Buffer.from(salt), hex(key)),
  ],
];

export function unsupported(scheme: string): Hash {
  return { lost: `its scheme, ${oneLine(scheme).slice(0, 30)}, is not one that is read` };
}

/** With a note of what was done to the password before it was hashed. */
export function preparedBy(preparation: string, hash: Hash): Hash {
  return "stored" in hash ? { stored: preparation + hash.stored } : hash;
}

export function pbkdf2Hash(digest: string, rounds: number, salt: Buffer | undefined, key: Buffer | undefined): Hash {
  const size = Object.hasOwn(DIGEST_BYTES, digest) ? DIGEST_BYTES[digest] : undefined;
  if (!size || !Number.isInteger(rounds) || rounds < 1 || !salt || !key || key.length < 16) return NOT_WHOLE;
  if (rounds > MOST_PBKDF2_ROUNDS)
    return { lost: `it has more than ${MOST_PBKDF2_ROUNDS.toLocaleString("en")} rounds of PBKDF2` };
  // Each further block of a longer key would cost all the rounds again, and prove nothing more.
  return { stored: `$pbkdf2-${digest}$${rounds}$${salt.toString("base64")}$${key.toString("base64", 0, size)}` };
}

export function scryptHash(
  cost: (number | string | undefined)[],
  salt: Buffer | undefined,
  key: Buffer | undefined,
): Hash {
  const [n = 0, r = 0, p = 0] = cost.map(Number);
  const ln = Math.log2(n);
  if (!(Number.isInteger(ln) && ln > 0 && ln < 16 * r && p > 0) || !salt || !key || key.length < 16) return NOT_WHOLE;
  if (128 * r * Math.max(n, 1024) * p > MOST_SCRYPT_MB * 2 ** 20)
    return { lost: `its scrypt settings work through more than ${MOST_SCRYPT_MB} MB` };
  return { stored: `$scrypt$ln=${ln},r=${r},p=${p}$${salt.toString("base64")}$${key.toString("base64")}` };
}

function bcryptHash(hash: string): Hash {
  const cost = Number(/^\$2[aby]\$(\d\d)\$[./A-Za-z0-9]{53}$/.exec(hash)?.[1]);
  if (!(cost >= 4)) return NOT_WHOLE;
  return cost > MOST_BCRYPT_COST ? { lost: `its bcrypt cost is over ${MOST_BCRYPT_COST}` } : { stored: hash };
}

function argon2Hash(hash: string): Hash {
  const settings =
    /^\$argon2(?:id|i|d)\$(?:v=(?:16|19)\$)?((?:[mtp]=[1-9]\d*,){2}[mtp]=[1-9]\d*)\$([A-Za-z0-9+/]{11,64})\$([A-Za-z0-9+/]{14,86})$/.exec(
      hash,
    );
  const {
    m = 0,
    t = 0,
    p = 0,
  } = Object.fromEntries(settings?.[1]?.split(",").map((pair) => [pair[0], Number(pair.slice(2))]) ?? []);
  if (!settings?.slice(2).every(base64) || !(t && p && m >= 8 * p)) return NOT_WHOLE;
  return m > MOST_ARGON2.m || t > MOST_ARGON2.t || p > MOST_ARGON2.p
    ? { lost: `its argon2 settings are over m=${MOST_ARGON2.m}, t=${MOST_ARGON2.t} or p=${MOST_ARGON2.p}` }
    : { stored: hash };
}

/** Padded or not, and with the dot that some write for a plus. Node's own decoder would skip what it can't read. */
export function base64(text: string = ""): Buffer | undefined {
  const usual = text.replaceAll(".", "+").replace(/={1,2}$/, "");
  const bytes = Buffer.from(usual, "base64");
  return usual && bytes.toString("base64").replace(/=+$/, "") === usual ? bytes : undefined;
}

export function hex(text: string = ""): Buffer | undefined {
  return /^([0-9a-f]{2})+$/i.test(text) ? Buffer.from(text, "hex") : undefined;
}
