import { BEFORE_HASHING } from "@/lib/accounts/passwords/imported";
import type { Fields } from "@/lib/import/fields";
import { hex, parseHash, preparedBy, scryptHash } from "@/lib/import/password-forms";
import { isAhead } from "@/lib/import/read-state";
import { readUser } from "@/lib/import/read-user";
import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { managedNonce } from "@noble/ciphers/utils.js";
import { createHash } from "node:crypto";
import type { Source } from "./source";
import { opened } from "./source";

const HASH = /^([0-9a-f]{32}):([0-9a-f]{128})$/;
const SEALED_KEY = /^(?:\$ba\$\d+\$)?((?:[0-9a-f]{2}){66,})$/;

/** Its tables user, account and twoFactor, joined or each in a file. */
export const betterAuth: Source = {
  title: "better-auth",
  recognises: (fields) => fields.holds(HASH) || (fields.has("secret") && fields.holds(SEALED_KEY)),
  harmless: /^(role|backupcodes|banreason|(access|refresh|id)token)$/,
  read(fields, given) {
    const owner = fields.label("userid");
    const banIsOver = fields.take("banexpires").some((cell) => isAhead(fields, cell, given.now) === false);
    if (banIsOver) fields.take("banned");
    // This one ends a lock on codes, not on the account.
    fields.take("lockeduntil");
    const entry = readUser(fields, given, {
      hash(text) {
        const [, salt, key] = HASH.exec(text) ?? [];
        return salt
          ? preparedBy(BEFORE_HASHING.nfkc, scryptHash([16_384, 16, 1], Buffer.from(salt), hex(key)))
          : parseHash(text);
      },
      keyInUse: !fields.flags("verified").includes(false),
      emptySwitch: false,
      keyEncoding: "raw",
      openKey: (text) => open(fields, text, given.secretKeys(fields, "better-auth's secret, BETTER_AUTH_SECRET")),
    });
    return { ...entry, id: owner ?? fields.label("id"), part: Boolean(owner && !entry.email) };
  },
};

function open(fields: Fields, text: string, secrets: string[]): string | undefined {
  const sealed = hex(SEALED_KEY.exec(text)?.[1]);
  if (!sealed) return fields.fault("The TOTP secret is not whole, or is not one that better-auth encrypted.");
  return opened(fields, secrets, (secret) =>
    managedNonce(xchacha20poly1305)(createHash("sha256").update(secret).digest()).decrypt(sealed),
  );
}
