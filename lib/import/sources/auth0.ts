import { COLUMNS } from "@/lib/import/columns";
import { isObject } from "@/lib/import/fields";
import { keyFrom, readUser } from "@/lib/import/read-user";
import { z } from "zod";
import type { Source } from "./source";

const factors = z.array(z.object({ totp: z.object({ secret: z.string() }).optional() }));

/** Its bulk export, and the files of hashes and of keys that its support sends. They meet by address, or by id. */
export const auth0: Source = {
  title: "Auth0",
  recognises: (fields) =>
    fields.has(/^(multifactor|mfafactors|tmpisunique)$/) ||
    fields.holds(/^'?(auth0|google-oauth2)\|/) ||
    (fields.has("tenant") && fields.has("connection")),
  harmless: /^(recoverycode|identities|multifactorlastmodified)$/,
  read(fields, given) {
    // Its CSV has an apostrophe before each text.
    for (const cell of fields.left)
      if (typeof cell.value === "string") cell.value = cell.value.replace(/^'/, "") || undefined;
    const own = fields.take("id")[0]?.value;
    const id = fields.label("userid") ?? fields.label("altid") ?? (isObject(own) ? own.$oid : own);
    const kind = fields.has(COLUMNS.email) ? undefined : fields.text("type");
    const named = fields
      .take(/^multifactor\d*$/)
      .some(({ value = "[]" }) => value !== "[]" && (!Array.isArray(value) || value.length > 0));
    const listed =
      factors.safeParse(fields.take("mfafactors")[0]?.value ?? []).data ??
      fields.fault('"mfa_factors" must be a list of factors.') ??
      [];
    const entry = readUser(fields, given);
    return {
      ...entry,
      id: typeof id === "string" ? id.replace(/^auth0\|/, "") : undefined,
      part: Boolean(kind),
      // Without a name, Auth0 gives the address as one.
      name: entry.name === entry.email ? undefined : entry.name,
      keys: [...(entry.keys ?? []), ...listed.flatMap(({ totp }) => (totp ? keyFrom(fields, totp.secret, {}) : []))],
      hadFactor: entry.hadFactor || named || listed.length > 0 || Boolean(kind && kind !== "recovery-code"),
    };
  },
};
