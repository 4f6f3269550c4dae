// The keys of the config file. Whatever it leaves out stays as it is, so nearly all are optional.
import { LONGEST_STAY_DAYS } from "@/lib/accounts/sessions/lifetime";
import { APP_SETTINGS, type AppSetting, isList } from "@/lib/apps/settings";
import { LONGEST_GRACE_DAYS } from "@/lib/policy/mandates/mandates";
import { SIGN_UP_MODES, TWO_FACTOR_POLICIES } from "@/lib/policy/site";
import { LONGEST_TEAM_WAIT_HOURS } from "@/lib/teams/policy";
import { z } from "zod";

const text = z.string("must be text; put it into quotes").regex(/^[^\0]*$/, "must not hold a null character");
const flag = z.boolean("must be true or false");
const id = z.guid("must be an id as `config export` prints it").toLowerCase();
const listOf = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item, "must be a list; an empty one is written []");
const upTo = (most: number): z.ZodInt => z.int(`must be a whole number from 0 to ${most}`).min(0).max(most);
const oneOf = <Value extends string>(values: readonly Value[]): z.ZodEnum<{ [Each in Value]: Each }> =>
  z.enum(values, `must be one of ${values.join(", ")}`);
const mapOf = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> =>
  z.strictObject(shape, "must be keys with their values");
const secretEnv = z
  .string("must be the name of an environment variable")
  .regex(/^[A-Z_][A-Z\d_]*$/)
  .describe("The environment variable that holds its secret.");

const policy = mapOf({
  two_factor: oneOf(TWO_FACTOR_POLICIES).describe("The rule for everyone."),
  grace_days: upTo(LONGEST_GRACE_DAYS).describe("Counts only where it is required."),
  sign_up: oneOf(SIGN_UP_MODES).describe("Who can make an account."),
  domains: listOf(text).describe("The mail domains for that."),
  teams_by_operators: flag.describe("Whether only operators make teams."),
  identity_review: flag.describe("Whether people can send an ID to get back in."),
  passwords: flag.describe("False leaves only providers, the directory and passkeys."),
  stay_signed_in: upTo(LONGEST_STAY_DAYS).describe("For how many days people may stay signed in."),
}).partial();

const team = mapOf({
  slug: text.describe("Its short name."),
  id: id.describe("Apps know the team by it."),
  name: text,
  verified: flag.describe("Whether its overrides skip the wait. A new team is."),
  managed: flag.describe("Whether only operators choose its members. A new team is."),
  vouched_name: text.describe("Its name before it renamed itself. Read only for a new team."),
  former_slugs: listOf(text).describe("Read only for a new team."),
  provider_group: text.nullable().describe("The group at a provider whose people are its members."),
  require_2fa: flag,
  grace_days: upTo(LONGEST_GRACE_DAYS),
  require_passkey: flag,
  passkey_grace_days: upTo(LONGEST_GRACE_DAYS),
  trusted_browsers: flag,
  email_recovery: flag,
  recovery_wait_hours: upTo(LONGEST_TEAM_WAIT_HOURS),
})
  .partial()
  .required({ slug: true });

function valueOf(setting: AppSetting): z.ZodType {
  const { type, choices, label, hint = "" } = setting;
  const single = choices ? oneOf(Object.keys(choices).filter(Boolean)) : text;
  const value = type === "switch" ? flag : isList(setting) ? listOf(text) : single.nullable();
  return value.optional().describe(`${label}. ${hint}`.trim());
}

const app = mapOf({
  name: text,
  client_id: id.optional().describe("Without it, the app is found by its name."),
  secret_env: secretEnv.optional(),
  closed: flag.optional().describe("With no teams it admits nobody, as when its last was deleted."),
  ...Object.fromEntries(APP_SETTINGS.flatMap(([, setting]) => (setting.key ? [[setting.key, valueOf(setting)]] : []))),
});

const webhook = mapOf({
  url: text,
  types: listOf(text).optional().describe("Kinds of event, or subjects such as recovery. None means all."),
  allow_http: flag.optional(),
  secret_env: secretEnv.optional(),
});

export const configFile = mapOf({ policy, teams: listOf(team), apps: listOf(app), webhooks: listOf(webhook) })
  .partial()
  .meta({ title: "Sallyport's config file" });

export type PolicyEntry = z.infer<typeof policy>;
export type TeamEntry = z.infer<typeof team>;
export type AppEntry = z.infer<typeof app> & Record<string, unknown>;
export type WebhookEntry = z.infer<typeof webhook>;
export type ConfigFile = z.infer<typeof configFile>;

/** The keys that each part may have. */
export const KEYS: Record<string, string[]> = Object.fromEntries(
  Object.entries({ "": configFile, policy, teams: team, apps: app, webhooks: webhook }).map(([part, { shape }]) => [
    part,
    Object.keys(shape),
  ]),
);

export function jsonSchema(): object {
  return z.toJSONSchema(configFile, { io: "input", target: "draft-7" });
}
