import { SECOND } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import { usesHttps } from "@/lib/platform/config/config";
import { isLoopback } from "@/lib/platform/limits/client-address";
import { openFloodStore } from "@/lib/platform/limits/flood-store";
import { smtpTransport } from "@/lib/platform/mail/transport";
import { formatDuration, plural } from "@/lib/platform/text/format";
import type pg from "pg";
import { keyIdsInUse } from "./backup/backup";
import { appliedMigrations, connect, missingMigrations } from "./database/migrate";
import { exposureWarnings, isPublic } from "./exposure";
import { keysAreGenerated, readKeys, requireKeys } from "./keys/source";
import { hasDatabase, openDatabase } from "./open-platform";
import type { Teardown } from "./teardown";

export interface Check {
  name: string;
  status: "ok" | "warning" | "failed";
  detail: string;
}

type Finding = Omit<Check, "name">;

const ok = (detail: string): Finding => ({ status: "ok", detail });
const warning = (detail: string): Finding => ({ status: "warning", detail });

/** Looks, and changes nothing: it neither migrates nor makes a database or a key. */
export async function examine(config: Config, teardown: Teardown): Promise<Check[]> {
  const checks: Check[] = [];
  async function check(name: string, look: () => Finding | Promise<Finding>): Promise<void> {
    try {
      checks.push({ name, ...(await look()) });
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      checks.push({ name, status: "failed", detail: (message || String(code)).replaceAll("\n", " ") });
    }
  }

  let client: pg.Client | undefined;
  await check("database", async () => {
    if (!hasDatabase(config)) return warning(`There is none in ${config.DATA_DIR} yet. The first start makes it.`);
    const connected = (client = await connect(await openDatabase(config, teardown)));
    teardown.add(() => connected.end());
    const { rows } = await connected.query<{ version: string; encoding: string }>(
      "SELECT current_setting('server_version') AS version, current_setting('server_encoding') AS encoding",
    );
    const found = `${config.DATABASE_URL ? "External" : "Embedded"} PostgreSQL ${rows[0]?.version}`;
    return rows[0]?.encoding === "UTF8"
      ? ok(`${found}.`)
      : warning(`${found}, in ${rows[0]?.encoding}. Use a database in UTF8.`);
  });
  const withDatabase = (look: (database: pg.Client) => Promise<Finding>) => () =>
    client ? look(client) : warning("Not checked, for want of a database.");

  await check("migrations", withDatabase(checkMigrations));
  await check(
    "keys",
    withDatabase((database) => checkKeys(config, database)),
  );
  await check("clock", withDatabase(checkClock));
  await check("smtp", () => checkSmtp(config));
  await check("redis", () => checkRedis(config));
  await check("proxy", () => checkProxy(config));
  for (const detail of exposureWarnings(config)) checks.push({ name: "exposure", ...warning(detail) });
  return checks;
}

async function checkMigrations(client: pg.Client): Promise<Finding> {
  const { length } = await missingMigrations(client);
  return length === 0
    ? ok("All are applied.")
    : warning(`The next start applies ${plural(length, "migration")}. Take a backup first.`);
}

async function checkKeys(config: Config, client: pg.Client): Promise<Finding> {
  const inUse = (await appliedMigrations(client)).length > 0 ? await keyIdsInUse(client) : [];
  requireKeys(config, readKeys(config), inUse, "database");
  if (inUse.length > 1)
    return warning(`${inUse.length} keys are in use. Finish the change with: sallyport keys rotate`);
  if (config.DATABASE_URL && (keysAreGenerated(config) || !config.AUTH_SECRET)) {
    return warning(
      "Secrets are generated in this data folder. Several instances need the same AUTH_SECRET and ENCRYPTION_KEYS.",
    );
  }
  return ok(inUse.length > 0 ? `The key ${inUse.join()} is at hand.` : "None is in use yet.");
}

async function checkClock(client: pg.Client): Promise<Finding> {
  const askedAt = Date.now();
  const { rows } = await client.query<{ now: Date }>("SELECT clock_timestamp() AS now");
  const gap = Math.abs((askedAt + Date.now()) / 2 - Number(rows[0]?.now));
  if (gap < 2 * SECOND)
    return ok("This server and the database agree. If they share a machine, that says nothing about the true time.");
  return {
    status: gap < 15 * SECOND ? "warning" : "failed",
    detail: `This server and the database are ${formatDuration(gap)} apart. Codes depend on the time: run NTP on both.`,
  };
}

async function checkSmtp({ SMTP_URL }: Config): Promise<Finding> {
  if (!SMTP_URL) return warning("SMTP_URL is not set, so mail is only printed and saved.");
  await smtpTransport(SMTP_URL).verify();
  return ok(`${new URL(SMTP_URL).host} answers and accepts the login.`);
}

async function checkRedis(config: Config): Promise<Finding> {
  const store = openFloodStore(config);
  if (!store) return ok("Not set. Each instance limits floods by itself.");
  await store.ping().finally(store.close);
  return ok("It answers.");
}

function checkProxy(config: Config): Finding {
  const { TRUSTED_PROXIES, HOST } = config;
  const wide = TRUSTED_PROXIES.find((range) => /\/[1-7]$/.test(range) && !/^f[cd]/i.test(range));
  if (wide) return warning(`TRUSTED_PROXIES has ${wide}. Any client in so wide a range can claim any address.`);
  if (TRUSTED_PROXIES.length > 0) return ok(`X-Forwarded-For is believed from ${TRUSTED_PROXIES.join(", ")}.`);
  const behindProxy = usesHttps(config) || (isPublic(config) && (isLoopback(HOST) || HOST === "::1"));
  return behindProxy
    ? warning(
        "APP_URL implies a proxy, but TRUSTED_PROXIES is not set. All users share its address and one flood limit.",
      )
    : ok("No proxy is trusted, and none seems needed.");
}
