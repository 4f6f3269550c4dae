import type { Fields } from "@/lib/import/fields";
import { parsedJson } from "@/lib/import/fields";
import { parseHash } from "@/lib/import/password-forms";
import { readUser } from "@/lib/import/read-user";
import { createDecipheriv, hkdfSync } from "node:crypto";
import { z } from "zod";
import type { Given, Source } from "./source";
import { opened } from "./source";

const SEALED = /^\{.*"aes-gcm-hkdf"/;
const sealed = z.object({ data: z.base64(), nonce: z.base64() });

/** The tables auth.users and auth.mfa_factors, each in a file or joined. */
export const supabase: Source = {
  title: "Supabase",
  recognises: (fields) =>
    fields.has(/^(rawappmetadata|rawusermetadata|isssouser|factortype)$/) ||
    (fields.has("aud") && fields.has("encryptedpassword")) ||
    fields.holds(SEALED),
  harmless: /^(role|webauthn.*|lastwebauthn.*|.*token.*)$/,
  read(fields, given) {
    const [id, owner, type] = [fields.label("id"), fields.label("userid"), fields.text("factortype")?.toLowerCase()];
    const status = (type || fields.has("secret") ? fields.text("status")?.toLowerCase() : undefined) ?? "verified";
    if (!/^(un)?verified$/.test(status)) fields.fault("A factor's status must be verified or unverified.");
    const verified = status === "verified";
    if (type && type !== "totp") fields.take("secret");
    const details = fields.left.find(({ plain }) => plain === "rawusermetadata")?.value;
    const { full_name, name } =
      z.record(z.string(), z.unknown()).safeParse(typeof details === "string" ? parsedJson(details) : details).data ??
      {};

    const entry = readUser(fields, given, {
      hash(text) {
        const hash = open(fields, given, text, owner ?? id);
        return hash === undefined ? undefined : parseHash(hash);
      },
      keyInUse: verified,
      openKey: (text) => open(fields, given, text, id),
    });
    return {
      ...entry,
      id: owner ?? id,
      part: Boolean(owner && !entry.email),
      name: entry.name ?? [full_name, name].find((text) => typeof text === "string"),
      hadFactor: entry.hadFactor || (Boolean(type) && type !== "recovery_code" && verified),
      leftOut: entry.leftOut || fields.flags("isanonymous").includes(true),
    };
  },
};

/** Each value has a key of its own, made from the site's and the id of its row. */
function open(fields: Fields, given: Given, text: string, id: string = ""): string | undefined {
  if (!SEALED.test(text)) return text;
  const { data = "", nonce = "" } = sealed.safeParse(parsedJson(text)).data ?? {};
  const bytes = Buffer.from(data, "base64");
  return opened(
    fields,
    given.secretKeys(fields, "Supabase's GOTRUE_SECURITY_DB_ENCRYPTION_DECRYPTION_KEYS"),
    (secret) => {
      const key = Buffer.from(hkdfSync("sha256", Buffer.from(secret, "base64url"), "", id, 32));
      const cipher = createDecipheriv("aes-256-gcm", key, Buffer.from(nonce, "base64"), {
        authTagLength: 16,
      }).setAuthTag(bytes.subarray(-16));
      return Buffer.concat([cipher.update(bytes.subarray(0, -16)), cipher.final()]);
    },
  );
}
