import { applyRetention } from "@/lib/platform/audit/retention";
import { recordSignInDays } from "@/lib/platform/audit/sign-in-days";
import { before, DAY } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { routes, withQuery } from "@/lib/platform/routes";
import { sql } from "@/test/sql";
import { checked } from "./browser";
import { percentile, runAll } from "./measure";
import type { Ours } from "./ours";
import type { SignedInBrowser } from "./rows";

const ROWS = 10_000_000;

/**
 * With ten million attempts and as many audit events, evenly spread up to their retention and two hours past it:
 * the median time of each page that reads them, and the time of the sweep that removes those two hours.
 * Call it after `rolloutPageMs`, with the owner of its team.
 */
export async function withLongHistory(
  ours: Ours,
  { browser, email }: SignedInBrowser,
): Promise<Record<string, number>> {
  const run = (text: string, values?: unknown[]): Promise<{ id: string }[]> => sql(ours.databaseUrl, text, values);
  const { ATTEMPT_RETENTION_DAYS, AUDIT_RETENTION_DAYS } = await ours.core(async ({ config }) => config);
  const rows = (
    days: number,
  ): string => `FROM (SELECT n, now() AT TIME ZONE 'UTC' - interval '${days} days 2 hours' * (n::float8 / ${ROWS}) AS at,
      (users ->> (n % jsonb_array_length(users))) AS who FROM generate_series(${ROWS}, 1, -1) n,
      (SELECT jsonb_agg(id || ' ' || email) AS users FROM "User") u OFFSET 0) rows`;
  const [userId, address] = ["split_part(who, ' ', 1)", "split_part(who, ' ', 2)"];
  await run(`TRUNCATE "Attempt", "AuditEvent" CASCADE`);
  await Promise.all([
    fill(
      ours,
      "Attempt",
      `(at, "userId", kind, outcome, address) SELECT at, ${userId}, 'totp', CASE WHEN n % 19 = 0 THEN 'code-wrong' ELSE 'accepted' END, '192.0.2.1' ${rows(ATTEMPT_RETENTION_DAYS)}`,
    ),
    fill(
      ours,
      "AuditEvent",
      `(at, type, "userId", email, "teamId", address, detail) SELECT at, CASE WHEN n % 997 = 0 THEN 'member.joined' ELSE 'session.started' END, ${userId}, ${address}, CASE WHEN n % 997 = 0 THEN 'large' END, '192.0.2.1', '{}' ${rows(AUDIT_RETENTION_DAYS)}`,
    ),
  ]);
  const [{ id } = { id: "" }] = await run(`UPDATE "User" SET operator = true WHERE email = $1 RETURNING id`, [email]);

  await ours.core(recordSignInDays);

  const longAgo = before(new Date(), (AUDIT_RETENTION_DAYS - 30) * DAY)
    .toISOString()
    .slice(0, 10);
  const pages = {
    overviewMs: routes.admin,
    auditMs: routes.adminAudit,
    auditOfOneAccountMs: withQuery(routes.adminAudit, { email }),
    auditOfOneOldDayMs: withQuery(routes.adminAudit, { from: longAgo, to: longAgo }),
    auditOfOneKindUntilThenMs: withQuery(routes.adminAudit, { type: "session.started", to: longAgo }),
    userMs: routes.adminUser(id),
    historyMs: routes.history,
    rolloutMs: routes.team("large"),
    teamAuditMs: routes.team("large", "audit"),
  };
  const figures: Record<string, number> = {};
  for (const [name, page] of Object.entries(pages)) {
    const load = async (): Promise<unknown> => checked(await browser(page), "<h1>");
    figures[name] = percentile(
      await runAll(
        Array.from({ length: 7 }, () => load),
        1,
      ),
      50,
    );
  }
  const sweep = (ctx: Context): Promise<number[]> => runAll([() => applyRetention(ctx)], 1);
  return { ...figures, retentionSweepMs: percentile(await ours.core(sweep), 50) };
}

/** Indexes and references are put back afterwards, which takes minutes less than keeping them up row by row. */
async function fill({ databaseUrl }: Ours, table: string, insert: string): Promise<void> {
  const aids = await sql<{ drop: string; create: string }>(
    databaseUrl,
    `SELECT 'DROP INDEX ' || indexrelid::regclass AS drop, pg_get_indexdef(indexrelid) AS create
       FROM pg_index WHERE indrelid = $1::regclass AND NOT indisprimary
     UNION ALL SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname),
       format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
       FROM pg_constraint WHERE conrelid = $1::regclass AND contype = 'f'`,
    [`"${table}"`],
  );
  const steps = [
    "SET maintenance_work_mem = '1GB'",
    ...aids.map(({ drop }) => drop),
    `INSERT INTO "${table}" ${insert}`,
    ...aids.map(({ create }) => create),
  ];
  await sql(databaseUrl, steps.join(";"));
  await sql(databaseUrl, `VACUUM ANALYZE "${table}"`);
}
