import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { isKeyList } from "../keys/keyring";
import { isProxyList } from "../limits/client-address";
import { decodeText } from "../text/decode";
import { words } from "../text/typed";
import { SetupError } from "./setup-error";

const list = z.string().transform(words);

function url(protocol: RegExp, example: string): z.ZodURL {
  return z.url({ protocol, error: `must be an address such as ${example}`, abort: true });
}

function wholeNumber(max: number): z.ZodCoercedNumber {
  const error = `must be a whole number from 1 to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(1, { error }).max(max, { error });
}

function period(unit: "minutes" | "hours", max: number): z.ZodCoercedNumber {
  const error = `must be a number of ${unit} above 0 and up to ${max}`;
  return z.coerce.number({ error }).positive({ error }).max(max, { error });
}

/** Every setting, under the name of its environment variable. A test holds docs/settings.md to this list. */
export const settings = z.object({
  PORT: wholeNumber(65535).default(3000),
  HOST: z.string().default("127.0.0.1"),
  APP_URL: url(/^https?$/, "https://sign-in.example.com")
    .refine((text) => new URL(text).href === `${new URL(text).origin}/`, "must have no path, query or user name")
    .transform((text) => new URL(text).origin)
    .optional(),
  APP_NAME: z
    .string()
    .regex(/^[^:\p{Cc}]{1,60}$/u, "must be up to 60 characters with no colon, which authenticator apps misread")
    .default("Sallyport"),
  DATA_DIR: z.string().default("./data"),
  DATABASE_URL: url(/^postgres(ql)?$/, "postgres://user:password@host:5432/sallyport").optional(),
  AUTH_SECRET: z.string().min(32, "must be at least 32 characters; make one with: openssl rand -base64 32").optional(),
  ENCRYPTION_KEYS: list
    .refine(isKeyList, "must be 32-byte keys in base64, separated by commas; make one with: openssl rand -base64 32")
    .optional(),
  ENCRYPTION_KEYS_COMMAND: z.string().optional(),
  SMTP_URL: url(/^smtps?$/, "smtp://user:password@host:587").optional(),
  MAIL_FROM: z
    .string()
    .regex(/^[^\n]*\S@\S[^\n]*$/, "must be a sender such as Sign-in <sign-in@example.com>")
    .optional(),
  UPSTASH_REDIS_REST_URL: url(/^https?$/, "https://name.upstash.io").optional(),
  UPSTASH_REDIS_REST_TOKEN: z.string().optional(),
  REDIS_URL: url(/^rediss?$/, "redis://host:6379").optional(),
  FLOOD_LIMIT_PER_MINUTE: wholeNumber(1_000_000_000).default(60),
  TRUSTED_PROXIES: list
    .refine(isProxyList, "must be addresses or ranges separated by commas, such as 127.0.0.1,10.0.0.0/8")
    .default([]),
  BODY_LIMIT_KB: wholeNumber(32_768).default(1024),
  LOG_LEVEL: z.enum(["info", "warn", "error"], "must be info, warn or error").optional(),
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
  "UPSTASH_REDIS_REST_URL",
  "UPSTASH_REDIS_REST_TOKEN",
  "REDIS_URL",
  "METRICS_TOKEN",
];

export type Config = z.infer<typeof settings> & { APP_URL: string; MAIL_FROM: string; ENCRYPTION_KEYS_FILE?: string };

/** Reads the environment and then `.env`, which only fills gaps. */
export function loadConfig(): Config {
  if (existsSync(".env")) process.loadEnvFile(".env");
  return parseConfig(process.env);
}

/** An empty value counts as not set. Messages never repeat a value, which may be a secret. */
export function parseConfig(env: Record<string, string | undefined>): Config {
  const given = Object.keys(settings.shape).map((name) => [name, readSetting(env, name)]);
  const { data, error } = settings.safeParse(Object.fromEntries(given));
  if (error) throw badSettings(error.issues.map((issue) => `${String(issue.path[0])} ${issue.message}`));
  if (!data.UPSTASH_REDIS_REST_URL !== !data.UPSTASH_REDIS_REST_TOKEN) {
    throw badSettings(["UPSTASH_REDIS_REST_URL and UPSTASH_REDIS_REST_TOKEN go together: set both or neither"]);
  }

  if (data.ENCRYPTION_KEYS && data.ENCRYPTION_KEYS_COMMAND)
    throw badSettings(["ENCRYPTION_KEYS_COMMAND can't be set together with ENCRYPTION_KEYS or its file"]);

  const APP_URL = data.APP_URL ?? new URL(`http://localhost:${data.PORT}`).origin;
  const sender = `"${data.APP_NAME.replace(/["\\]/g, "")}" <no-reply@${new URL(APP_URL).hostname}>`;
  return {
    ...data,
    APP_URL,
    MAIL_FROM: data.MAIL_FROM ?? sender,
    DATA_DIR: path.resolve(data.DATA_DIR),
    ENCRYPTION_KEYS_FILE: env.ENCRYPTION_KEYS_FILE?.trim() || undefined,
  };
}

function readSetting(env: Record<string, string | undefined>, name: string): string | undefined {
  const value = env[name]?.trim() || undefined;
  const file = SECRET_SETTINGS.includes(name) && env[`${name}_FILE`]?.trim();
  if (!file) return value;
  if (value) throw badSettings([`${name} and ${name}_FILE are both set: keep one`]);
  return readSecretFile(`${name}_FILE`, file);
}

/** An empty file is refused: taking it as "not set" would quietly fall back to a generated secret or another database. */
export function readSecretFile(setting: string, file: string): string {
  let text: string | undefined;
  try {
    text = decodeText(readFileSync(file))?.trim();
  } catch (error) {
    throw badSettings([`${setting} names a file that can't be read (${(error as NodeJS.ErrnoException).code})`]);
  }
  if (!text) throw badSettings([`${setting} names a file that is empty or is not text`]);
  return text;
}

function badSettings(problems: string[]): SetupError {
  const lines = [...new Set(problems)].map((problem) => `  ${problem}`);
  return new SetupError(["Check the settings (see docs/settings.md):", ...lines].join("\n"));
}

export function usesHttps(config: Config): boolean {
  return config.APP_URL.startsWith("https:");
}
