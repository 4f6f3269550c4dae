import { COLUMNS } from "@/lib/import/columns";
import { base64 } from "@/lib/import/password-forms";
import { readUser } from "@/lib/import/read-user";
import type { Source } from "./source";

/** users_database.yml, and the exports of TOTP keys and of passkeys. They meet by username. */
export const authelia: Source = {
  title: "Authelia",
  recognises: (fields) =>
    fields.has("username") &&
    (fields.has("yamllist") || (!fields.has(COLUMNS.email) && fields.has(/^(issuer|otpauthuri)$/))),
  harmless: /^(kid|publickey|attestation|aaguid)$/,
  read(fields, given) {
    const list = fields.text("yamllist");
    const isPasskey = fields.has("rpid");
    // On a passkey, this says how it was made.
    if (isPasskey) fields.take("verified");
    const entry = readUser(fields, given, {
      // The YAML export has the base32 text in base64.
      openKey: (text) =>
        list ? (base64(text)?.toString() ?? fields.fault("The TOTP secret is not whole base64.")) : text,
    });
    return {
      ...entry,
      id: (entry.username ?? entry.email)?.toLowerCase(),
      part: list !== "users" && !entry.email,
      hadFactor: entry.hadFactor || isPasskey,
    };
  },
};
