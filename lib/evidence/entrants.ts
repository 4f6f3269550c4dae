// Who may enter an app. It asks `decideAccess` about the best sign-in that each account could make, and decides nothing itself.
import { type Affiliation, type AppRule, decideAccess } from "@/lib/apps/access";
import { affiliationSql } from "@/lib/apps/access-facts";
import { speaksOidc } from "@/lib/apps/oidc";
import { isRadius } from "@/lib/apps/radius";
import type { Context } from "@/lib/platform/context";
import { selectRows } from "@/lib/platform/database/direct";
import type { ApiKey, App, Prisma } from "@/lib/platform/generated/client";
import type { Method } from "@/lib/platform/methods";
import { principalFrom } from "@/lib/sign-in/principal";
import { keyState, methodsOfKey } from "@/lib/teams/service-accounts/keys";
import { sqltag } from "@prisma/client/runtime/client";
import type { Person } from "./people";

/** What someone whom the app admits has to do first. */
export type FirstStep =
  "confirm-address" | "help-desk-code" | "enrol" | "add-passkey" | "add-authenticator" | "save-codes";

export interface Entrant extends Affiliation {
  person: Person;
  step: FirstStep | null;
}

export async function entrantsAmong(ctx: Context, app: App, people: Person[]): Promise<Entrant[]> {
  const affiliationOf = await affiliations(
    ctx,
    app,
    people.map(({ memberOf }) => memberOf),
  );
  return people.flatMap((person) => {
    const affiliation = affiliationOf(person.memberOf);
    const step = firstStep(ctx, app, person, affiliation);
    return step === undefined ? [] : { person, ...affiliation, step };
  });
}

/** Null if they can enter now, and undefined if no step of their own would let them. */
function firstStep(ctx: Context, app: App, person: Person, affiliation: Affiliation): FirstStep | null | undefined {
  // RADIUS carries a code, and nothing else.
  const codeOnly = isRadius(app) && !(app.proxyOrigin || app.samlEntityId || speaksOidc(app));
  if (codeOnly && person.passkeyDue) return undefined;
  const factor: Method[] = person.hasPasskey && !codeOnly ? ["passkey"] : person.hasAuthenticator ? ["totp"] : [];
  const principal = principalFrom(ctx, { ...person, methods: [...person.methods, ...factor] });
  // Whatever else they owe they can do by themselves, so it must not hide that the app admits them.
  const decision = decideAccess(app, { ...principal, ...affiliation, standing: "full" });
  if (!decision.ok && decision.code === "not-in-team") return undefined;

  if (person.emailUnconfirmed) return "confirm-address";
  if (principal.standing === "dormant") return "help-desk-code";
  if (codeOnly && !person.hasAuthenticator) return "add-authenticator";
  if (principal.standing === "must-enrol") return person.passkeyDue || app.requiresPasskey ? "add-passkey" : "enrol";
  if (!decision.ok) return decision.code === "add-passkey" ? decision.code : "enrol";
  return principal.standing === "must-save-codes" ? "save-codes" : null;
}

/** Many people are in the same teams, so each set of teams is asked about once. */
async function affiliations(ctx: Context, app: AppRule, sets: string[][]): Promise<(teamIds: string[]) => Affiliation> {
  const rows = await selectRows<Affiliation & { asked: string }>(
    ctx,
    sqltag`SELECT asked, ${affiliationSql(sqltag`${app.id}`, sqltag`SELECT unnest(string_to_array(asked, ','))`)}
      FROM unnest(${[...new Set(sets.map(String))]}::text[]) asked`,
  );
  const found = new Map(rows.map(({ asked, ...affiliation }) => [asked, affiliation]));
  return (teamIds) => found.get(String(teamIds)) ?? { teamIds: [], groups: [] };
}

export type KeyHolder = Prisma.ServiceAccountGetPayload<{ include: { team: true; keys: true } }>;

/** Every service account, with only its keys that work. */
export async function serviceAccounts(ctx: Context): Promise<KeyHolder[]> {
  const accounts = await ctx.db.serviceAccount.findMany({
    include: { team: true, keys: { orderBy: { expiresAt: "desc" } } },
    orderBy: [{ team: { slug: "asc" } }, { name: "asc" }],
  });
  for (const account of accounts) {
    const working: ApiKey[] = [];
    for (const key of account.keys) if ((await keyState(ctx, key)) === "active") working.push(key);
    account.keys = working;
  }
  return accounts;
}

/** Only a proxy takes keys. */
export async function keyHoldersOf(ctx: Context, app: App): Promise<(KeyHolder & Affiliation)[]> {
  const accounts = app.proxyOrigin ? await serviceAccounts(ctx) : [];
  const affiliationOf = await affiliations(
    ctx,
    app,
    accounts.map(({ teamId }) => [teamId]),
  );
  return accounts.flatMap((account) => {
    const affiliation = affiliationOf([account.teamId]);
    const keys = account.keys.filter(
      (key) => decideAccess(app, { ...key, ...methodsOfKey(key), name: account.name, ...affiliation }).ok,
    );
    return keys.length > 0 ? { ...account, keys, ...affiliation } : [];
  });
}
