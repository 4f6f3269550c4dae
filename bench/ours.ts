import { hashPassword } from "@/lib/accounts/passwords/hashes";
import type { AppForm } from "@/lib/apps/app-form";
import { addApp } from "@/lib/apps/apps";
import { type TotpKey, newSecret, STANDARD } from "@/lib/factors/totp/codes";
import { insertUsers } from "@/lib/import/insert-users";
import { packKey } from "@/lib/import/packed-keys";
import { MINUTE } from "@/lib/platform/clock";
import { parseConfig } from "@/lib/platform/config/config";
import type { Context } from "@/lib/platform/context";
import { contextFor, transaction } from "@/lib/platform/context";
import { newKey } from "@/lib/platform/keys/keyring";
import { newToken } from "@/lib/platform/keys/tokens";
import { routes, withQuery } from "@/lib/platform/routes";
import { runTool } from "@/scripts/run-tool";
import { openPlatform } from "@/server/open-platform";
import { createTeardown } from "@/server/teardown";
import { byCommand } from "@/test/actors";
import { sql } from "@/test/sql";
import { randomBytes } from "node:crypto";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Submit } from "./actions";
import { actionsOf } from "./actions";
import { type Browser, type Reply, checked, newBrowser } from "./browser";
import type { Operation } from "./measure";
import { createDatabase, startServer } from "./servers";
import { type Side, currentCode, PASSWORD, REDIRECT_URI, SIGNED_IN_PAGE, userCycle } from "./side";

import type { App } from "@/lib/platform/generated/client";

const KEY: TotpKey = { ...STANDARD, secret: newSecret() };

/** Sallyport as it is, or with pages as plain as the peer's, which shows what its own cost. */
export type Copy = "whole" | "plain";

/** For each file of `app/` that a copy changes, the one that takes its place, if any. */
const GUARDED_PAGE = { [`${SIGNED_IN_PAGE}/page.tsx`]: "bench/pages/signed-in.tsx" };
const CHANGES: Record<Copy, Record<string, string | null>> = {
  whole: GUARDED_PAGE,
  plain: {
    ...GUARDED_PAGE,
    "layout.tsx": "bench/floor/app/layout.tsx",
    "error.tsx": null,
    "not-found.tsx": null,
    "(sign-in)/login/2fa/page.tsx": "bench/pages/plain-challenge.tsx",
  },
};

function folderOf(copy: Copy): string {
  return path.resolve(".build", `bench-${copy}`);
}

export function buildOurs(copy: Copy): void {
  const folder = folderOf(copy);
  rmSync(folder, { recursive: true, force: true });
  for (const part of ["app", "components", "lib", "prisma/migrations", "instrumentation.ts", "tsconfig.json"])
    cpSync(part, path.join(folder, part), { recursive: true });
  for (const [file, source] of Object.entries(CHANGES[copy])) {
    const target = path.join(folder, "app", file);
    if (source) cpSync(source, target);
    else rmSync(target);
  }
  writeFileSync(path.join(folder, "next.config.mjs"), 'export { default } from "../../next.config.mjs";');
  runTool("next/dist/bin/next", ["build", folder], { quiet: true });
}

export interface Ours extends Side {
  submitPassword(browser: Browser, email: string, password: string): Promise<Reply>;
  submit: Submit;
  register(form: Partial<AppForm>): Promise<{ app: App; secret?: string }>;
  code(): string;
  databaseUrl: string;
  /** With which a command reaches the same site. */
  env: Record<string, string>;
  /** Runs part of the core on its database, in this process. */
  core<Result>(work: (ctx: Context) => Promise<Result>): Promise<Result>;
}

export const FOR_LOAD = { FLOOD_LIMIT_PER_MINUTE: "1000000000", TRUSTED_PROXIES: "127.0.0.1" };

export async function startOurs(
  clusterUrl: string,
  users: number,
  copy: Copy = "whole",
  settings: Record<string, string> = FOR_LOAD,
): Promise<Ours> {
  const databaseUrl = await createDatabase(clusterUrl, `sallyport_${randomBytes(4).toString("hex")}`);
  const env = {
    DATABASE_URL: databaseUrl,
    AUTH_SECRET: newToken(),
    ENCRYPTION_KEYS: newKey(),
    ...settings,
  };
  await seed(env, users);
  const server = await startServer(
    ["scripts/launch.mjs", "start"],
    () => ({ ...env, SALLYPORT_APP_ROOT: folderOf(copy) }),
    "/api/health",
  );

  const actions = actionsOf(folderOf(copy));
  const submit: Submit = (browser, page, action, fields) =>
    actions(browser, withQuery(page, { next: SIGNED_IN_PAGE }), action, fields);
  const register = (form: Partial<AppForm>): Promise<{ app: App; secret?: string }> =>
    withCore(env, async (ctx) => {
      const added = await addApp(byCommand(ctx), {
        name: "App",
        redirectUris: [],
        logoutUris: [],
        teamSlugs: [],
        requiresFactor: true,
        ...form,
      });
      if (!added.ok) throw new Error(`The app was refused: ${added.code}`);
      return added;
    });
  let proxied: ReturnType<typeof register> | undefined;

  const submitPassword: Ours["submitPassword"] = (browser, email, password) =>
    submit(browser, routes.login, "signIn", { email, password });
  return {
    name: "sallyport",
    server,
    databaseUrl,
    env,
    submit,
    register,
    code: () => currentCode(KEY),
    submitPassword,
    core: (work) => withCore(env, work),
    async registerApp() {
      const { app, secret = "" } = await register({ redirectUris: [REDIRECT_URI] });
      const paths = {
        authorize: `${routes.issuer}/auth`,
        token: `${routes.issuer}/token`,
        userinfo: `${routes.issuer}/me`,
      };
      return { id: app.id, secret, paths };
    },
    async proxyCheck(browser, email) {
      const { app } = await (proxied ??= register({ proxyOrigin: `http://${PROXIED_HOST}` }));
      return throughProxy(server.port, app.id, browser, email);
    },
    nextUser: userCycle(users),
    async enterPassword(browser, email) {
      checked(await submitPassword(browser, email, PASSWORD), "Enter the code");
      // The challenge page's countdown asks for this.
      checked(await browser("/api/time"), "now");
    },
    async enterCode(browser, email) {
      checked(
        await submit(browser, routes.challenge, "answerChallenge", { kind: "totp", code: currentCode(KEY) }),
        email,
      );
    },
  };
}

const PROXIED_HOST = "wiki.example.test";

/** Takes a signed-in browser to the app's host, and gives the check that the proxy then makes of each request. */
async function throughProxy(port: number, appId: string, browser: Browser, email: string): Promise<Operation> {
  const atApp = newBrowser(port);
  const check = (uri: string): Promise<Reply> =>
    atApp(routes.proxy(appId, "check"), {
      headers: {
        "X-Forwarded-Host": PROXIED_HOST,
        "X-Forwarded-Uri": uri,
        "X-Forwarded-Method": "GET",
        Accept: "text/html",
      },
    });
  const onward = ({ headers }: Reply): string => headers.location?.replace(/^http:\/\/[^/]+/, "") ?? "";
  await check(onward(await browser(onward(await check("/")))));
  return async () => {
    const { status, headers } = await check("/");
    if (headers["remote-email"] !== email) throw new Error(`The proxy's check gave ${status}.`);
  };
}

async function withCore<Result>(env: Record<string, string>, work: (ctx: Context) => Promise<Result>): Promise<Result> {
  const teardown = createTeardown();
  return openPlatform(parseConfig(env), teardown)
    .then((platform) => work(contextFor(platform)))
    .finally(teardown.run);
}

/** Each user has an authenticator, saved backup codes, ten attempts and ten audit events. */
async function seed(env: Record<string, string>, count: number): Promise<void> {
  const passwordHash = await hashPassword(PASSWORD);
  const users = Array.from({ length: count }, (_, index) => ({
    email: `user${index + 1}@example.test`,
    passwordHash,
    keys: [packKey(KEY)],
  }));
  await withCore(env, (ctx) =>
    transaction(ctx, (tx) => insertUsers(tx, users, () => undefined), { timeout: 10 * MINUTE }),
  );
  for (const statement of [
    `UPDATE "User" SET "passwordImported" = false, "browserLanguage" = 'en'`,
    `UPDATE "BackupCodeSet" SET state = 'saved'`,
    `INSERT INTO "Attempt" (at, "userId", kind, outcome, address) SELECT now(), id, 'totp', 'accepted', '192.0.2.1' FROM generate_series(1, 10), "User"`,
    `INSERT INTO "AuditEvent" (at, type, "userId", email, detail) SELECT now(), 'session.started', id, email, '{}' FROM generate_series(1, 9), "User"`,
    "VACUUM ANALYZE",
    "CHECKPOINT",
  ])
    await sql(env.DATABASE_URL ?? "", statement);
}
