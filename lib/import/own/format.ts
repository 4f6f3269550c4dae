// What `users export` writes: a JSON array, with one person to a line. A later release must go on reading it.
import { SITE_ROLES } from "@/lib/platform/actor";
import { isStorable } from "@/lib/platform/clock";
import { ROLES } from "@/lib/teams/roles";
import { z } from "zod";

/** The first key of each entry, with the format's number. */
export const MARK = "sallyport_export";

const text = z.string().regex(/^[^\0]*$/);
const time = z.iso.datetime().refine((given) => isStorable(new Date(given)));
const absent = <Value extends z.ZodType>(value: Value): z.ZodDefault<z.ZodNullable<Value>> =>
  value.nullable().default(null);
const flag = z.boolean().default(false);

/** What ties an account or a team to the list that it follows. */
const source = z.strictObject({
  name: text,
  kind: text,
  id: absent(text),
  /** As SCIM's sender has it. */
  resource: absent(z.strictObject({ key: text, externalId: absent(text), sent: text, deleted: flag })),
});

const membership = z.strictObject({
  team: z.strictObject({
    id: z.guid(),
    slug: text,
    name: text,
    verified: flag,
    vouchedName: absent(text),
    formerSlugs: z.array(text).default([]),
    managed: flag,
    source: absent(source),
  }),
  role: z.enum(ROLES),
  joinedAt: time,
  startsAt: absent(time),
  endsAt: absent(time),
  bySource: flag,
});

const secrets = z.strictObject({
  /** Null for someone who has none here. */
  passwordHash: absent(text),
  passwordImported: flag,
  passwordPepper: absent(text),
  authenticators: z.array(
    z.strictObject({ name: text, uri: text, lastStep: z.int().min(0), createdAt: time, lastUsedAt: time }),
  ),
  passkeys: z.array(
    z.strictObject({
      ...{ name: text, host: text, credentialId: text, publicKey: z.base64(), counter: z.int().min(0) },
      ...{ transports: z.array(text), signsInAlone: flag, createdAt: time, lastUsedAt: time },
    }),
  ),
  /** The bcrypt hashes of those that are saved and unused. */
  backupCodes: absent(
    z.strictObject({ salt: z.string().regex(/^\$2[aby]\$(0[4-9]|1[0-5])\$[./A-Za-z\d]{22}$/), hashes: z.array(text) }),
  ),
});

export const exportedUser = z.strictObject({
  [MARK]: z.literal(1, "is from a later release"),
  id: z.guid(),
  email: text,
  emailUnconfirmed: flag,
  name: absent(text),
  givenName: absent(text),
  familyName: absent(text),
  username: text,
  formerUsernames: z.array(text).default([]),
  role: absent(z.enum(SITE_ROLES)),
  factors: z.array(z.enum(["passkey", "authenticator"])),
  createdAt: time,
  lastSignInAt: absent(time),
  disabledAt: absent(time),
  disabledBySource: flag,
  startsAt: absent(time),
  endsAt: absent(time),
  mustEnrolSince: absent(time),
  passwordResetAt: absent(time),
  emailChangedAt: absent(time),
  mailedInAt: absent(time),
  contestedAt: absent(time),
  /** Those that lost it to an undo, and may be its owner's. */
  displacedAddresses: z.array(z.strictObject({ email: text, toldUntil: time })).default([]),
  legalName: absent(text),
  legalNameSetAt: absent(time),
  highValue: flag,
  managed: flag,
  source: absent(source),
  givenFields: z.array(text).default([]),
  logins: z.array(text).default([]),
  invitation: absent(z.enum(["due", "held", "sent"])),
  language: absent(text),
  browserLanguage: absent(text),
  timeZone: absent(text),
  memberships: z.array(membership),
  identities: z
    .array(
      z.strictObject({
        provider: text,
        issuer: text,
        subject: text,
        email: absent(text),
        founding: flag,
        createdAt: time,
      }),
    )
    .default([]),
  secrets: absent(secrets),
});

export type ExportedUser = z.infer<typeof exportedUser>;
export type SourceLink = z.infer<typeof source>;

/** The columns of an account that have the same name in the file, and go there and back as they are. */
// prettier-ignore
export const PLAIN_COLUMNS = [
  "createdAt", "lastSignInAt", "disabledAt", "disabledBySource", "startsAt", "endsAt", "passwordResetAt", "emailChangedAt", "mailedInAt",
  "contestedAt", "legalName", "legalNameSetAt", "highValue", "managed", "givenFields", "logins", "invitation", "language", "browserLanguage", "timeZone",
] as const satisfies (keyof ExportedUser)[];
