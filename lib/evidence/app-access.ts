import type { Affiliation } from "@/lib/apps/access";
import type { AppWithTeams } from "@/lib/apps/apps";
import type { Context } from "@/lib/platform/context";
import { type Page, PAGE_SIZE, toPage } from "@/lib/platform/database/paging";
import type { Columns } from "@/lib/platform/text/csv";
import { entrantsAmong, type FirstStep, keyHoldersOf } from "./entrants";
import { activePeople, type FactorName, factorsOf } from "./people";

export interface AccessRow {
  kind: "person" | "service-account";
  id: string;
  /** Null for a service account. */
  email: string | null;
  name: string;
  factors: FactorName[];
  why: string;
  /** The short names of the app's teams that they are in. */
  teams: string[];
  groups: string[];
  /** Null for whoever can enter now. */
  firstMust: FirstStep | null;
  /** As far back as the audit log goes. A key's last use may have been anywhere. */
  lastEnteredAt: Date | null;
}

export const ACCESS_COLUMNS: Columns<AccessRow> = {
  kind: (row) => row.kind,
  email: (row) => row.email,
  name: (row) => row.name,
  factors: (row) => row.factors.join(" "),
  why: (row) => row.why,
  groups: (row) => row.groups.join(", "),
  firstMust: (row) => row.firstMust,
  lastEntered: (row) => row.lastEnteredAt,
};

/** By address. The service accounts stand before the first page's people. */
export async function findAccess(
  ctx: Context,
  app: AppWithTeams,
  cursor?: string,
  size: number = PAGE_SIZE,
): Promise<Page<AccessRow>> {
  const rows: AccessRow[] = [];
  for await (const people of activePeople(ctx, cursor)) {
    for (const { person, step, ...affiliation } of await entrantsAmong(ctx, app, people)) {
      const { userId: id, email, name } = person;
      rows.push({
        kind: "person",
        id,
        email,
        name,
        factors: factorsOf(person),
        ...reasons(app, affiliation),
        firstMust: step,
        lastEnteredAt: null,
      });
    }
    if (rows.length > size) break;
  }
  const { items, next } = toPage(rows, ({ email }) => email ?? "", size);
  const entered = await lastEntries(
    ctx,
    app,
    items.map(({ id }) => id),
  );
  return {
    items: [
      ...(cursor ? [] : await keyRows(ctx, app)),
      ...items.map((row) => ({ ...row, lastEnteredAt: entered.get(row.id) ?? null })),
    ],
    next,
  };
}

function reasons(app: AppWithTeams, { teamIds, groups }: Affiliation): Pick<AccessRow, "why" | "teams" | "groups"> {
  const teams = app.teams
    .filter(({ id }) => teamIds.includes(id))
    .map(({ slug }) => slug)
    .sort();
  return { why: app.limited ? `Member of ${teams.join(", ")}` : "Open to everyone", teams, groups };
}

async function keyRows(ctx: Context, app: AppWithTeams): Promise<AccessRow[]> {
  return (await keyHoldersOf(ctx, app)).map(({ id, name, team, keys, ...affiliation }) => ({
    ...{ kind: "service-account", id, email: null, name, factors: [], ...reasons(app, affiliation) },
    why: `Service account of ${team.slug}`,
    firstMust: null,
    lastEnteredAt: keys.map(({ lastUsedAt }) => lastUsedAt).sort((a, b) => Number(b) - Number(a))[0] ?? null,
  }));
}

/** A personal token and an offline grant let someone in with no new sign-in. */
async function lastEntries(ctx: Context, { id, name }: AppWithTeams, userIds: string[]): Promise<Map<string, Date>> {
  const rows = await ctx.db.$queryRaw<{ userId: string; at: Date }[]>`
    SELECT "userId", max(at) AS at FROM (
      SELECT "userId", at FROM "AuditEvent"
      WHERE type = 'app.signed-in' AND coalesce(detail ->> 'appId' = ${id}, detail ->> 'app' = ${name})
      UNION ALL SELECT "userId", "lastUsedAt" FROM "PersonalToken" WHERE "appId" = ${id}
      UNION ALL SELECT "userId", "lastUsedAt" FROM "SsoGrant" WHERE "appId" = ${id}
    ) entries WHERE "userId" = ANY(${userIds}::text[]) GROUP BY 1`;
  return new Map(rows.map(({ userId, at }) => [userId, at]));
}
