import { forSeveral } from "@/lib/operator/several";
import { type Config, loadConfig, parseConfig } from "@/lib/platform/config/config";
import { commandLine } from "@/lib/platform/config/how-to-run";
import { actingAs, type Context, contextFor } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import type { Outcome } from "@/lib/platform/outcome";
import type { Platform } from "@/lib/platform/platform";
import { normalizeEmail } from "@/lib/platform/text/email";
import { firstFew } from "@/lib/platform/text/format";
import type { RefusalCode } from "@/lib/web/wording";
import { refusalsWords } from "@/lib/web/wording/several";
import { setEventLogging } from "@/lib/webhooks/event-log";
import { compileWasmSparingly } from "@/server/heap";
import { publicSettings, runningSettings } from "@/server/keys/instances";
import { hasDatabase, openPlatform } from "@/server/open-platform";
import { withTeardown } from "@/server/teardown";
import { userInfo } from "node:os";
import { CommandFailure, orFail } from "./output";

/** Opens the database as the server would, starting the embedded one if need be, and stopping it again afterwards. */
export function withPlatform<Result>(work: (ctx: Context) => Promise<Result>): Promise<Result> {
  compileWasmSparingly();
  return withTeardown(async (teardown) => {
    const config = loadConfig();
    if (!hasDatabase(config))
      console.error(`There is no site in ${config.DATA_DIR}, so a new one is made. If you have one, check DATA_DIR.`);
    const platform = await openPlatform(config, teardown, { upgrade: false });
    const ctx = asCommand({ ...platform, config: agreeWith(await runningSettings(platform.pool), platform.config) });
    // The server writes them, though it may not have run yet.
    if (ctx.config.LOG_AUDIT_EVENTS) await setEventLogging(ctx, true);
    return work(ctx);
  });
}

/** What this shell does not set is taken from the running server. What it sets otherwise stands, with a warning. */
function agreeWith(servers: Record<string, string>[], config: Config): Config {
  const own = publicSettings(config);
  const [running] = servers;
  if (!running) return config;
  const differing = Object.keys(own).filter((name) => servers.every((server) => server[name] !== own[name]));
  const taken = differing.filter((name) => !process.env[name]?.trim());
  for (const name of differing.filter((each) => !taken.includes(each)))
    console.error(`Warning: ${name} is ${own[name]} here, but the running server has ${running[name] || "none"}.`);
  if (taken.length === 0) return config;
  return parseConfig({
    ...process.env,
    APP_URL: config.APP_URL,
    ...Object.fromEntries(taken.map((name) => [name, running[name]])),
  });
}

export function onUser(typed: string, work: (ctx: Context, user: User) => Promise<void>): Promise<void> {
  return withPlatform(async (ctx) => work(ctx, await userNamed(ctx, typed)));
}

export async function userNamed(ctx: Context, typed: string): Promise<User> {
  const email = normalizeEmail(typed);
  const user = await ctx.db.user.findUnique({ where: { email } });
  if (user) return user;
  const mend = (await ctx.db.invitation.count({ where: { email } }))
    ? `It was invited, and has not accepted. To take that back, run: ${commandLine(`users uninvite ${email}`)}`
    : `Check DATA_DIR and DATABASE_URL, or invite it with: ${commandLine("users invite EMAIL")}`;
  throw new CommandFailure("no-such-user", `No account has the address ${email}. ${mend}`);
}

/** Every address is looked up first, so a slip in one changes nothing. With one address, a refusal is that of the command. */
export async function onEach(
  ctx: Context,
  typed: string[],
  work: (user: User) => Promise<Outcome<RefusalCode>>,
): Promise<string[]> {
  const users = new Map<string, User>();
  for (const text of typed) users.set(normalizeEmail(text), await userNamed(ctx, text));
  const several = await forSeveral([...users.values()], work);
  const {
    done,
    refusals: [first],
  } = several;
  if (!first) return done;
  if (users.size === 1) orFail(first.refusal);
  const lines = [...(done.length > 0 ? [`Done for ${firstFew(done)}.`] : []), ...refusalsWords(several)];
  throw new CommandFailure(first.refusal.code, lines.join("\n"), { emails: done });
}

export function asCommand(platform: Platform): Context {
  return actingAs(contextFor(platform), { kind: "command", systemUser: systemUser() });
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    // Containers often run under a uid that has no name.
    return `uid ${process.getuid?.()}`;
  }
}
