import { z } from "zod";
import { isKeyList } from "../keys/keyring";
import { LANGUAGES } from "../language/catalogue";
import { isLoopback, isProxyList } from "../limits/client-address";
import { words } from "../text/typed";

const list = z.string().transform(words);

function url(protocol: RegExp, example: string): z.ZodURL {
  return z.url({ protocol, error: `must be an address such as ${example}`, abort: true });
}

/** An address that may hold a password. A stray character there would make it an address of some other host. */
function serviceUrl(schemes: RegExp, example: string): z.ZodString {
  return (
    z
      .string()
      .refine((text) => schemes.test(text), { error: `must be an address such as ${example}`, abort: true })
      .refine((text) => !passwordIsCut(text), {
        error:
          "has a / # or ? in its user name or password. Percent-encode them: %2F for /, %23 for #, %3F for ? and %40 for @",
        abort: true,
      })
      // PostgreSQL's form for a socket has a user and no host.
      .refine(
        (text) => URL.canParse(text.replace(/^(postgres.*@)(?=\/)/i, "$1socket")),
        `must be an address such as ${example}`,
      )
  );
}

/** The last @ of an address ends its password, and belongs before the first / # or ?. A parameter's value may have one too. */
function passwordIsCut(text: string): boolean {
  const [, authority = "", rest = ""] = /^\w+:\/\/([^/?#]*)(.*)$/s.exec(text) ?? [];
  const known = authority.includes("@") || !authority.includes(":") ? "[\\w.]{2,}" : "user|password|username|name";
  return rest.replace(new RegExp(`[?&](${known})=[^&#]*`, "g"), "").includes("@");
}

function wholeNumber(max: number): z.ZodCoercedNumber {
  const error = `must be a whole number from 1 to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(1, { error }).max(max, { error });
}

function period(unit: "minutes" | "hours", max: number): z.ZodCoercedNumber {
  const error = `must be a number of ${unit} above 0 and up to ${max}`;
  return z.coerce.number({ error }).positive({ error }).max(max, { error });
}

/** Every setting, under the name of its environment variable. A test holds docs/settings.md and .env.example to this list. */
export const settings = z.object({
  PORT: wholeNumber(65535).default(3000),
  HOST: z.string().default("127.0.0.1"),
  RADIUS_PORT: wholeNumber(65535).optional(),
  RADIUS_HOST: z.string().optional(),
  APP_URL: url(/^https?$/, "https://sign-in.example.com")
    .refine((text) => new URL(text).href === `${new URL(text).origin}/`, "must have no path, query or user name")
    .transform((text) => new URL(text).origin)
    .optional(),
  APP_NAME: z
    .string()
    .regex(/^[^:\p{Cc}]{1,60}$/u, "must be up to 60 characters with no colon, which authenticator apps misread")
    .default("Sallyport"),
  DEFAULT_LANGUAGE: z.enum(LANGUAGES, `must be one of ${LANGUAGES.join(", ")}`).default("en"),
  DATA_DIR: z.string().default("./data"),
  DATABASE_URL: serviceUrl(/^postgres(ql)?:\/\//i, "postgres://user:password@host:5432/sallyport").optional(),
  DATABASE_POOL_SIZE: wholeNumber(1000).min(2, "must be at least 2").optional(),
  AUTH_SECRET: z.string().min(32, "must be at least 32 characters; make one with: openssl rand -base64 32").optional(),
  ENCRYPTION_KEYS: list
    .refine(isKeyList, "must be 32-byte keys in base64, separated by commas; make one with: openssl rand -base64 32")
    .optional(),
  ENCRYPTION_KEYS_COMMAND: z.string().optional(),
  SMTP_URL: serviceUrl(/^smtps?:\/\/./i, "smtp://user:password@host:587").optional(),
  MAIL_FROM: z
    .string()
    .regex(/^[^\n]*\S@\S[^\n]*$/, "must be a sender such as Sign-in <sign-in@example.com>")
    .optional(),
  AUTH_GOOGLE_ID: z.string().optional(),
  AUTH_GOOGLE_SECRET: z.string().optional(),
  AUTH_GOOGLE_DOMAINS: list
    .transform((domains) => domains.map((domain) => domain.toLowerCase()))
    .refine(
      (domains) => domains.every((domain) => z.regexes.domain.test(domain)),
      "must be domains separated by commas, such as example.com",
    )
    .default([]),
  AUTH_MICROSOFT_ID: z.string().optional(),
  AUTH_MICROSOFT_SECRET: z.string().optional(),
  AUTH_MICROSOFT_TENANT: z
    .guid("must be the directory's id, such as 11111111-2222-3333-4444-555555555555")
    .toLowerCase()
    .optional(),
  AUTH_MICROSOFT_GUESTS: z.stringbool("must be true or false").default(false),
  AUTH_GITHUB_ID: z.string().optional(),
  AUTH_GITHUB_SECRET: z.string().optional(),
  AUTH_OIDC_ISSUER: url(/^https?$/, "https://id.example.com")
    // Its tokens are believed because they come straight from it.
    .refine(
      (text) => new URL(text).protocol === "https:" || isLoopback(new URL(text).hostname),
      "must be https, except on loopback",
    )
    .refine((text) => !/[?#]|\/\.well-known\//.test(text), "must be the issuer itself, without /.well-known or a query")
    .optional(),
  AUTH_OIDC_ID: z.string().optional(),
  AUTH_OIDC_SECRET: z.string().optional(),
  AUTH_OIDC_NAME: z
    .string()
    .regex(/^\P{Cc}{1,40}$/u, "must be up to 40 characters")
    .optional(),
  AUTH_OIDC_SCOPE: z
    .string()
    .regex(/(^| )openid( |$)/, "must be scopes separated by spaces, with openid among them")
    .optional(),
  AUTH_COMPANY_PROVIDER: z.enum(["google", "microsoft", "oidc"], "must be google, microsoft or oidc").optional(),
  LDAP_URL: url(/^ldaps?$/, "ldaps://dc.example.com")
    .refine(
      (text) => /^\w+:\/\/[^/@?#]+\/?$/.test(text),
      "must have only a host and a port; the base goes into LDAP_BASE_DN",
    )
    .optional(),
  LDAP_BIND_DN: z.string().optional(),
  LDAP_BIND_PASSWORD: z.string().optional(),
  LDAP_BASE_DN: z
    .string()
    .regex(/^[\w.-]+ ?=/, "must be a name such as dc=example,dc=com")
    .optional(),
  LDAP_CA_FILE: z.string().optional(),
  LDAP_ALLOW_PLAIN: z.stringbool("must be true or false").default(false),
  LDAP_USER_FILTER: z.string().optional(),
  LDAP_GROUP_FILTER: z.string().optional(),
  LDAP_ATTRIBUTES: list
    .refine(
      (pairs) => pairs.every((pair) => /^(id|login|email|name)=[a-z][\w-]*$/i.test(pair)),
      "must be pairs such as email=userPrincipalName, for id, login, email or name",
    )
    .default([]),
  LDAP_SYNC_MINUTES: z.coerce
    .number("must be a number of minutes")
    .min(0, "must be 0 or more")
    .max(10_080, "must be at most 10080")
    .default(15),
  LDAP_PASSWORD_URL: url(/^https?$/, "https://passwords.example.com").optional(),
  UPSTASH_REDIS_REST_URL: url(/^https?$/, "https://name.upstash.io").optional(),
  UPSTASH_REDIS_REST_TOKEN: z.string().optional(),
  REDIS_URL: serviceUrl(/^rediss?:\/\/./i, "redis://host:6379").optional(),
  FLOOD_LIMIT_PER_MINUTE: wholeNumber(1_000_000_000).default(60),
  TRUSTED_PROXIES: list
    .refine(isProxyList, "must be addresses or ranges separated by commas, such as 127.0.0.1,10.0.0.0/8")
    .default([]),
  BODY_LIMIT_KB: wholeNumber(32_768).default(1024),
  LOG_LEVEL: z.enum(["info", "warn", "error"], "must be info, warn or error").optional(),
  LOG_AUDIT_EVENTS: z.stringbool("must be true or false").default(false),
  METRICS_TOKEN: z
    .string()
    .regex(/^\S{16,}$/, "must be at least 16 characters, with no spaces")
    .optional(),
  DRAIN_SECONDS: z.coerce
    .number("must be a number of seconds")
    .min(0, "must be 0 or more")
    .max(300, "must be at most 300")
    .default(0),
  ATTEMPT_RETENTION_DAYS: wholeNumber(36_500).default(90),
  AUDIT_RETENTION_DAYS: wholeNumber(36_500).default(730),
  PENDING_SIGN_IN_MINUTES: period("minutes", 60).default(10),
  PENDING_KEY_MINUTES: period("minutes", 1440).default(30),
  SESSION_IDLE_MINUTES: period("minutes", 43_200).default(60),
  SESSION_MAX_HOURS: period("hours", 720).default(24),
  STEP_UP_MINUTES: period("minutes", 1440).default(10),
  LINK_MINUTES: period("minutes", 1440).default(60),
  RECOVERY_WAIT_HOURS: period("hours", 720).default(24),
  RECOVERY_WAIT_HIGH_VALUE_HOURS: period("hours", 720).default(48),
  RECOVERY_WAIT_AFTER_CHANGE_HOURS: period("hours", 720).default(72),
});

/** Each of these can also be read from the file that `NAME_FILE` names. */
export const SECRET_SETTINGS = [
  "DATABASE_URL",
  "AUTH_SECRET",
  "ENCRYPTION_KEYS",
  "SMTP_URL",
  "AUTH_GOOGLE_SECRET",
  "AUTH_MICROSOFT_SECRET",
  "AUTH_GITHUB_SECRET",
  "AUTH_OIDC_SECRET",
  "LDAP_BIND_PASSWORD",
  "UPSTASH_REDIS_REST_URL",
  "UPSTASH_REDIS_REST_TOKEN",
  "REDIS_URL",
  "METRICS_TOKEN",
];

/** Settings that mean nothing without one another. */
export const TOGETHER = [
  ["UPSTASH_REDIS_REST_URL", "UPSTASH_REDIS_REST_TOKEN"],
  ["AUTH_GOOGLE_ID", "AUTH_GOOGLE_SECRET"],
  ["AUTH_MICROSOFT_ID", "AUTH_MICROSOFT_SECRET"],
  ["AUTH_GITHUB_ID", "AUTH_GITHUB_SECRET"],
  ["AUTH_OIDC_ID", "AUTH_OIDC_SECRET"],
  ["AUTH_OIDC_ID", "AUTH_OIDC_ISSUER"],
  ["LDAP_URL", "LDAP_BIND_DN"],
  ["LDAP_URL", "LDAP_BIND_PASSWORD"],
  ["LDAP_URL", "LDAP_BASE_DN"],
] as const;

/** What holds each provider to the company's own people. Without it, anyone could have it vouch for any address. */
export const COMPANY_LIMITS = {
  google: ["AUTH_GOOGLE_ID", "AUTH_GOOGLE_DOMAINS"],
  microsoft: ["AUTH_MICROSOFT_ID", "AUTH_MICROSOFT_TENANT"],
  oidc: ["AUTH_OIDC_ID"],
} as const;

/** Every name that is read from the environment. */
export const SETTING_NAMES = [...Object.keys(settings.shape), ...SECRET_SETTINGS.map((name) => `${name}_FILE`)];
