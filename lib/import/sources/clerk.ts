import { COLUMNS } from "@/lib/import/columns";
import type { Hash } from "@/lib/import/password-forms";
import { base64, hex, parseHash, pbkdf2Hash, unsupported } from "@/lib/import/password-forms";
import { readUser } from "@/lib/import/read-user";
import type { Source } from "./source";

const SELF_DESCRIBING = /^(bcrypt|argon2id?|bcrypt_sha256_django|pbkdf2_sha256_django|scrypt_werkzeug)$/;

/** The CSV of its dashboard's user export. */
export const clerk: Source = {
  title: "Clerk",
  recognises: (fields) =>
    fields.has(/^(passwordhasher|verifiedemailaddresses)$/) ||
    (fields.has("emailaddresses") && !fields.has(COLUMNS.email)),
  read(fields, given) {
    const hasher = fields.text("passwordhasher")?.toLowerCase();
    // The first is the primary one.
    if (!fields.has(COLUMNS.email)) fields.add([["email", fields.text("emailaddresses")?.split(/[|,;\s]+/)[0]]]);
    const listsVerified = fields.has("verifiedemailaddresses");
    const verified =
      fields
        .text("verifiedemailaddresses")
        ?.toLowerCase()
        .split(/[|,;\s]+/) ?? [];
    const entry = readUser(fields, given, { hash: (text) => hashOf(hasher, text) });
    return {
      ...entry,
      unconfirmed: entry.unconfirmed || (listsVerified && !verified.includes(entry.email?.toLowerCase() ?? "")),
    };
  },
};

/** Clerk's own PBKDF2 forms look like Django's, and each writes its salt and key in another way. */
function hashOf(hasher: string | undefined, text: string): Hash {
  if (!hasher || SELF_DESCRIBING.test(hasher)) return parseHash(text);
  const [, rounds, salt = "", key] = text.split("$");
  if (hasher === "pbkdf2_sha256") return pbkdf2Hash("sha256", Number(rounds), base64(salt), base64(key));
  if (hasher === "pbkdf2_sha512") return pbkdf2Hash("sha512", Number(rounds), Buffer.from(salt), hex(key));
  if (hasher === "pbkdf2_sha1") return pbkdf2Hash("sha1", Number(rounds), hex(salt) ?? Buffer.from(salt), hex(key));
  return unsupported(hasher);
}
