import type { Context } from "@/lib/platform/context";
import type { Columns } from "@/lib/platform/text/csv";
import { VERSION } from "@/lib/platform/version";
import { type SiteChoices, siteChoices } from "@/lib/policy/site";
import { entrantsAmong } from "./entrants";
import {
  type Exception,
  EXCEPTION_KINDS,
  exceptionsOfApp,
  exceptionsOfPeople,
  keyExceptions,
  recoveryExceptions,
} from "./exceptions";
import { activePeople, type FactorName, factorsOf } from "./people";

const DISCLAIMER =
  "This report states what the site holds at that moment. It is no audit, and claims no compliance with any standard.";

/** Someone with both kinds counts under each. */
type Tally = Record<"people" | FactorName | "none", number>;

export interface Group extends Tally {
  id: string;
  name: string;
  requires: "passkey" | "2fa" | "nothing";
}

export interface ReportedPerson {
  id: string;
  email: string;
  name: string;
  factors: FactorName[];
  /** Short names. */
  teams: string[];
  /** The names of those that they can enter now. */
  apps: string[];
}

/** It leaves out accounts that are disabled or outside their dates, since none can sign in. */
export interface Report {
  site: string;
  version: string;
  asOf: Date;
  disclaimer: string;
  policy: SiteChoices;
  totals: Tally;
  teams: (Group & { slug: string })[];
  apps: Group[];
  exceptions: Exception[];
  people: ReportedPerson[];
}

const NOBODY: Tally = { people: 0, passkey: 0, authenticator: 0, none: 0 };

export async function makeReport(live: Context): Promise<Report> {
  const asOf = live.clock();
  const ctx = { ...live, clock: () => asOf };
  const teams = new Map(
    (await ctx.db.team.findMany({ include: { mandates: true }, orderBy: { slug: "asc" } })).map(
      ({ id, slug, name, mandates }) => [
        id,
        {
          id,
          slug,
          name,
          requires: requirement(
            mandates.some(({ kind }) => kind === "passkey"),
            mandates.length > 0,
          ),
          ...NOBODY,
        },
      ],
    ),
  );
  const apps = (await ctx.db.app.findMany({ orderBy: { name: "asc" } })).map((app) => ({
    app,
    group: { id: app.id, name: app.name, requires: requirement(app.requiresPasskey, app.requiresFactor), ...NOBODY },
  }));
  const [totals, people, exceptions]: [Tally, ReportedPerson[], Exception[]] = [{ ...NOBODY }, [], []];

  for await (const batch of activePeople(ctx)) {
    const entered = new Map(batch.map(({ userId }) => [userId, [] as Group[]]));
    for (const { app, group } of apps)
      for (const { person, step } of await entrantsAmong(ctx, app, batch))
        if (!step) entered.get(person.userId)?.push(group);
    for (const person of batch) {
      const { userId: id, email, name, memberOf } = person;
      const [factors, ownTeams, ownApps] = [
        factorsOf(person),
        memberOf.flatMap((each) => teams.get(each) ?? []),
        entered.get(id) ?? [],
      ];
      for (const tally of [totals, ...ownTeams, ...ownApps])
        for (const key of ["people" as const, ...(factors.length > 0 ? factors : ["none" as const])]) tally[key]++;
      people.push({
        id,
        email,
        name,
        factors,
        teams: ownTeams.map(({ slug }) => slug).sort(),
        apps: ownApps.map((app) => app.name),
      });
    }
    exceptions.push(...(await exceptionsOfPeople(ctx, batch)));
  }
  const all = exceptions.concat(
    await recoveryExceptions(ctx),
    await keyExceptions(ctx),
    apps.flatMap(({ app, group }) => exceptionsOfApp(app, group.none)),
  );

  return {
    ...{
      site: ctx.config.APP_URL,
      version: VERSION,
      asOf,
      disclaimer: DISCLAIMER,
      policy: await siteChoices(ctx),
      totals,
    },
    teams: [...teams.values()],
    apps: apps.map(({ group }) => group),
    exceptions: Object.keys(EXCEPTION_KINDS).flatMap((kind) => all.filter((each) => each.kind === kind)),
    people,
  };
}

function requirement(passkey: boolean, factor: boolean): Group["requires"] {
  return passkey ? "passkey" : factor ? "2fa" : "nothing";
}

export const PEOPLE_COLUMNS: Columns<ReportedPerson> = {
  email: (person) => person.email,
  name: (person) => person.name,
  factors: (person) => person.factors.join(" ") || "none",
  teams: (person) => person.teams.join(" "),
  apps: (person) => person.apps.join(", "),
};

export const EXCEPTION_COLUMNS: Columns<Exception> = {
  kind: (exception) => exception.kind,
  subject: (exception) => exception.subject,
  reason: (exception) => exception.reason,
  until: (exception) => exception.until,
};
