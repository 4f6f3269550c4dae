import { type Config, usesHttps } from "@/lib/platform/config/config";
import { lacksRoom } from "@/lib/platform/database/outage";
import { isLoopback } from "@/lib/platform/limits/client-address";
import { tryDirectory } from "@/lib/sources/ldap/try-directory";
import { locateCluster } from "@/server/database/cluster";
import { connect } from "@/server/database/connect";
import type { Survey } from "@/server/database/survey";
import { exposureWarnings, isPublic } from "@/server/exposure";
import { hasDatabase, openDatabase } from "@/server/open-platform";
import type { Teardown } from "@/server/teardown";
import pg from "pg";
import { checkClock, checkDatabase, checkKeys, checkMailQueue, checkMigrations } from "./database";
import { type Finding, failed, ok, warning } from "./finding";
import { checkRedis, checkSmtp } from "./services";
import { checkSources } from "./sources";

interface Check extends Finding {
  name: string;
}

/** Tries each thing as the server would use it, and leaves nothing changed: it neither migrates nor makes a database or a key. */
export async function examine(config: Config, teardown: Teardown, mailTo?: string): Promise<Check[]> {
  const checks: Check[] = [];
  async function check(name: string, look: () => Finding | Promise<Finding>): Promise<void> {
    try {
      checks.push({ name, ...(await look()) });
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      checks.push({ name, ...failed((message || String(code)).replaceAll("\n", " ")) });
    }
  }

  await check("node", () => checkNode(process.versions.node));
  await check("settings", () =>
    config.warnings.length > 0 ? warning(config.warnings.join(" ")) : ok("All were read."),
  );

  let open: { client: pg.Client; database: Survey } | undefined;
  await check("database", async () => {
    if (!hasDatabase(config))
      return warning(
        `There is none in ${config.DATA_DIR} yet. The first start makes it. If you have one, check DATA_DIR and DATABASE_URL.`,
      );
    if (!config.DATABASE_URL && (await lacksRoom(locateCluster(config.DATA_DIR), "write")))
      return failed(
        `The disk that holds ${locateCluster(config.DATA_DIR)} is full, so nobody can sign in. Make room there.`,
      );
    const database = await openDatabase(config, teardown);
    open = { database, client: await teardown.own(connect(database), (client) => client.end()) };
    return checkDatabase(config, open.client, database);
  });
  const withDatabase = (look: (client: pg.Client, database: Survey) => Promise<Finding>) => () =>
    open ? look(open.client, open.database) : warning("Not checked, for want of a database.");

  await check("migrations", withDatabase(checkMigrations));
  await check(
    "keys",
    withDatabase((client) => checkKeys(config, client)),
  );
  await check("clock", withDatabase(checkClock));
  await check("smtp", () => checkSmtp(config, mailTo));
  await check("mail", withDatabase(checkMailQueue));
  await check("redis", () => checkRedis(config));
  await check("proxy", async () => checkProxy(config, await hasProxiedApp(open?.client)));
  if (config.LDAP_URL)
    for (const { step, ...finding } of await tryDirectory(config)) checks.push({ name: `ldap ${step}`, ...finding });
  if (open) checks.push(...(await checkSources(open.client)));
  for (const detail of exposureWarnings(config)) checks.push({ name: "exposure", ...warning(detail) });
  return checks;
}

function checkNode(version: string): Finding {
  return parseInt(version) === 20
    ? warning(
        `Node.js ${version} works, but Node 20 reached its end of life in April 2026 and gets no security fixes. Move to Node 24.`,
      )
    : ok(`Node.js ${version}.`);
}

/** A database that is still to be migrated may lack the column, and the check of migrations says so. */
async function hasProxiedApp(client: pg.Client | undefined): Promise<boolean> {
  const found = await client?.query(`SELECT FROM "App" WHERE "proxyOrigin" IS NOT NULL`).catch(() => null);
  return Boolean(found?.rowCount);
}

function checkProxy(config: Config, servesProxy: boolean): Finding {
  const { TRUSTED_PROXIES, HOST } = config;
  const wide = TRUSTED_PROXIES.find((range) => /\/[1-7]$/.test(range) && !/^f[cd]/i.test(range));
  if (wide)
    return warning(
      `TRUSTED_PROXIES has ${wide}, and any client in so wide a range can claim any address. List only your proxies.`,
    );
  if (TRUSTED_PROXIES.length > 0)
    return ok(`X-Forwarded-For is believed from ${TRUSTED_PROXIES.join(", ")}. The proxy itself was not tried.`);
  if (servesProxy)
    return warning("An app is behind a proxy, and nobody gets through until TRUSTED_PROXIES has that proxy's address.");
  const behindProxy = usesHttps(config) || (isPublic(config) && (isLoopback(HOST) || HOST === "::1"));
  return behindProxy
    ? warning(
        "APP_URL implies a proxy, so all users share its address and one flood limit. Put its address into TRUSTED_PROXIES.",
      )
    : ok("No proxy is trusted, and the settings imply none.");
}
