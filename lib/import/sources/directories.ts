import { isObject } from "@/lib/import/fields";
import { readUser } from "@/lib/import/read-user";
import { z } from "zod";
import type { Source } from "./source";

// These export people, and no credentials.

/** The user list that its admin console downloads. */
export const google: Source = {
  title: "Google Workspace",
  recognises: (fields) =>
    fields.has(/^(2svenrolled|orgunitpath)$/) ||
    fields.left.some(({ header }) => header === "Email Address [Required]"),
  harmless: /^passwordhashfunction$/,
  read(fields, given) {
    fields.take("password");
    return readUser(fields, given);
  },
};

/** The answer to GET /api/v1/users. */
export const okta: Source = {
  title: "Okta",
  recognises: (fields) =>
    fields.left.some(({ plain, value }) => plain === "profile" && isObject(value) && "login" in value),
  harmless: /^links$/,
  read(fields, given) {
    fields.open("profile");
    return readUser(fields, given);
  },
};

const attributes = z.array(z.object({ Name: z.string(), Value: z.string() }));

/** The output of `aws cognito-idp list-users`, or of `admin-get-user`, which also says who has a second factor. */
export const cognito: Source = {
  title: "Cognito",
  recognises: (fields) => fields.has("userstatus") && fields.has(/^(user)?attributes$/),
  harmless: /^preferredmfasetting$/,
  read(fields, given) {
    const listed = attributes.safeParse(fields.take(/^(user)?attributes$/)[0]?.value).data;
    if (!listed) return fields.fault('"Attributes" must be a list of names and values.');
    const own = fields.label("username");
    fields.add(listed.map(({ Name, Value }) => [Name, Value]));
    const hadFactor = fields
      .take(/^(mfaoptions|usermfasettinglist)$/)
      .some(({ value }) => Array.isArray(value) && value.length > 0);
    const entry = readUser(fields, given);
    // Where people sign in by address, it is an id that Cognito made up.
    return {
      ...entry,
      hadFactor: entry.hadFactor || hadFactor,
      username: entry.username ?? (own && /^[0-9a-f-]{36}$|@/.test(own) ? undefined : own),
    };
  },
};
