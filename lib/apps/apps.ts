import { asOperator, type NotAnOperator } from "@/lib/accounts/permissions";
import { aboutApp, type EventDetail, type EventType, recordEvent } from "@/lib/platform/audit/events";
import { type Context, type Transaction } from "@/lib/platform/context";
import { checkAppAccessSoon } from "@/lib/platform/database/jobs";
import type { App, AppClaim, AppGroup, Team, User } from "@/lib/platform/generated/client";
import { openJson } from "@/lib/platform/keys/keyring";
import { hashToken } from "@/lib/platform/keys/tokens";
import { isLoopback } from "@/lib/platform/limits/client-address";
import { accepted, type Outcome, type Refusal, refused } from "@/lib/platform/outcome";
import { oneLine } from "@/lib/platform/text/typed";
import { endPersonalTokens } from "@/lib/revocation/personal-tokens";
import { randomBytes } from "node:crypto";
import { type AppForm, type AppFormRefusal, formOf, NEW_APP, parseApp, type ParsedApp } from "./app-form";
import { speaksOidc } from "./oidc";
import { isRadius, newRadiusSecret, radiusSecretOwner, radiusTwin } from "./radius";
import { APP_SETTINGS } from "./settings";

type OwnedTeam = Team & { members: { user: User }[] };
export type AppWithTeams = App & { teams: OwnedTeam[]; groups: (AppGroup & { team: OwnedTeam })[]; claims: AppClaim[] };

/** `members` holds the owners, so that an operator sees whose team a short name really is. */
const WITH_OWNERS = { include: { members: { where: { role: "owner" }, include: { user: true }, take: 3 } } } as const;

const WITH_TEAMS = {
  teams: WITH_OWNERS,
  groups: { include: { team: WITH_OWNERS }, orderBy: { name: "asc" } },
  claims: { orderBy: { position: "asc" } },
} as const;

export function listApps(ctx: Context): Promise<AppWithTeams[]> {
  return ctx.db.app.findMany({ include: WITH_TEAMS, orderBy: { name: "asc" } });
}

/** As commands find them. */
export async function appsNamed(ctx: Context, name: string): Promise<AppWithTeams[]> {
  return (await listApps(ctx)).filter((app) => app.name.toLowerCase() === oneLine(name).toLowerCase());
}

/** The names of the apps that admit this team and no other. */
export async function appsOnlyFor(ctx: Context, teamId: string): Promise<string[]> {
  const apps = await ctx.db.app.findMany({ where: { teams: { some: {}, every: { id: teamId } } } });
  return apps.map(({ name }) => name).sort();
}

export function findApp(ctx: Context, id: string): Promise<AppWithTeams | null> {
  return id.includes("\0") ? Promise.resolve(null) : ctx.db.app.findUnique({ where: { id }, include: WITH_TEAMS });
}

/** Gives the client secret, if it has one. That exists in the clear only in this answer. */
export async function addApp(
  ctx: Context,
  form: AppForm,
  { id, secret: given }: { id?: string; secret?: string } = {},
): Promise<Outcome<AppFormRefusal | NotAnOperator, { app: AppWithTeams; secret?: string }>> {
  const parsed = await parseAmongOthers(ctx, form);
  if (!parsed.ok) return parsed;
  const secret = given ?? newSecretText();
  return asOperator(ctx, async (tx) => {
    const data = {
      id,
      ...parsed.settings,
      teams: { connect: parsed.teams },
      groups: { createMany: { data: parsed.groups, skipDuplicates: true } },
      claims: { createMany: { data: parsed.claims } },
      secretHash: hashToken(secret),
      createdAt: tx.clock(),
    };
    const app = await tx.db.app.create({ data, include: WITH_TEAMS });
    await recordEvent(tx, null, "app.added", detailOf(app));
    if (isRadius(app)) return accepted({ app, secret: await newRadiusSecret(tx, app.id, given) });
    return accepted({ app, secret: hasSecret(app) ? secret : undefined });
  });
}

export function hasSecret(app: App): boolean {
  return isRadius(app) || (!app.public && speaksOidc(app));
}

async function parseAmongOthers(
  ctx: Context,
  given: Partial<AppForm>,
  old?: AppWithTeams,
): Promise<Outcome<AppFormRefusal, ParsedApp>> {
  const stored = old ? formOf(old) : NEW_APP;
  const filled =
    given.samlMetadata === undefined
      ? accepted({ form: given })
      : (await import("./saml/metadata")).withMetadata(given, stored);
  const parsed = filled.ok ? await parseApp(ctx, { ...stored, ...filled.form }) : filled;
  if (!parsed.ok) return parsed;
  if (await isProxyTaken(ctx, parsed, old?.id)) return refused("proxy-taken");
  const client = await radiusTwin(ctx, parsed.settings.radiusAddresses, old?.id);
  if (client) return refused("radius-taken", { item: client });
  const { samlEntityId } = parsed.settings;
  const twin = samlEntityId && (await ctx.db.app.findFirst({ where: { samlEntityId, id: { not: old?.id } } }));
  return twin ? refused("entity-id-taken", { item: twin.name }) : parsed;
}

/** By host name, since cookies ignore the port, and each app would be sent the other's. Loopback is a developer's own. */
async function isProxyTaken(ctx: Context, { settings: { proxyOrigin } }: ParsedApp, ownId?: string): Promise<boolean> {
  if (proxyOrigin === null) return false;
  const { hostname } = new URL(proxyOrigin);
  const others = await ctx.db.app.findMany({ where: { proxyOrigin: { contains: hostname }, id: { not: ownId } } });
  return others.some(({ proxyOrigin: other }) =>
    isLoopback(hostname) ? other === proxyOrigin : other && new URL(other).hostname === hostname,
  );
}

/** What is not given stays as it is at this moment. */
export function updateApp(
  ctx: Context,
  id: string,
  change: Partial<AppForm>,
): Promise<Outcome<AppFormRefusal | AppRefusal, { app: AppWithTeams }>> {
  return onApp(ctx, id, async (tx, old) => {
    const parsed = await parseAmongOthers(tx, change, old);
    return parsed.ok ? recorded(tx, "app.changed", await saveApp(tx, old, parsed)) : parsed;
  });
}

async function saveApp(tx: Transaction, old: AppWithTeams, parsed: ParsedApp): Promise<AppWithTeams> {
  const { id } = old;
  // Whoever now has the old address must not hold passes for the new one.
  const moved = old.proxyOrigin !== parsed.settings.proxyOrigin;
  if (moved) await tx.db.proxyPass.deleteMany({ where: { appId: id } });
  if (moved || !parsed.settings.personalTokens) await endPersonalTokens(tx, { appId: id });
  // Nobody knows this one until it is renewed. One from an earlier spell as a RADIUS client must not come back.
  if (isRadius(parsed.settings) && !isRadius(old)) await newRadiusSecret(tx, id);
  await tx.db.appGroup.deleteMany({ where: { appId: id } });
  await tx.db.appClaim.deleteMany({ where: { appId: id } });
  await checkAppAccessSoon(tx);
  const data = {
    ...parsed.settings,
    // Its secret is no longer looked after, so it must not come back to life with a later change.
    ...(parsed.settings.public && { secretHash: hashToken(newSecretText()) }),
    teams: { set: parsed.teams },
    groups: { createMany: { data: parsed.groups, skipDuplicates: true } },
    claims: { createMany: { data: parsed.claims } },
  };
  return tx.db.app.update({ where: { id }, data, include: WITH_TEAMS });
}

export function renewSecret(
  ctx: Context,
  id: string,
  given?: string,
): Promise<Outcome<AppRefusal | "app-has-no-secret", { app: AppWithTeams; secret: string }>> {
  return onApp(ctx, id, async (tx, old) => {
    if (!hasSecret(old)) return refused("app-has-no-secret");
    const secret = isRadius(old) ? await newRadiusSecret(tx, id, given) : (given ?? newSecretText());
    if (!isRadius(old)) await tx.db.app.update({ where: { id }, data: { secretHash: hashToken(secret) } });
    return { ...(await recorded(tx, "app.secret-renewed", old)), secret };
  });
}

export async function isSecretOf(ctx: Context, app: App, secret: string): Promise<boolean> {
  const row = isRadius(app) && (await ctx.db.radiusSecret.findUnique({ where: { appId: app.id } }));
  return row
    ? openJson(ctx.keyring, row.sealedSecret, radiusSecretOwner(app.id)) === secret
    : hashToken(secret) === app.secretHash;
}

/** An old key goes with its last app. */
export async function releaseSamlKey(tx: Transaction, { samlKeyId: id }: App): Promise<void> {
  if (id) await tx.db.samlKey.deleteMany({ where: { id, apps: { none: {} } } });
}

/** Its grants, and so its tokens, go with it. */
export function removeApp(ctx: Context, id: string): Promise<Outcome<AppRefusal>> {
  return onApp(ctx, id, async (tx) => {
    await endPersonalTokens(tx, { appId: id });
    const app = await tx.db.app.delete({ where: { id }, include: WITH_TEAMS });
    await releaseSamlKey(tx, app);
    return recorded(tx, "app.removed", app);
  });
}

type AppRefusal = "no-such-app" | NotAnOperator;

function onApp<Result>(
  ctx: Context,
  id: string,
  work: (tx: Transaction, app: AppWithTeams) => Promise<Result>,
): Promise<Result | Refusal<AppRefusal>> {
  return asOperator(ctx, async (tx) => {
    await tx.db.$executeRaw`SELECT 1 FROM "App" WHERE id = ${id} FOR NO KEY UPDATE`;
    const app = await findApp(tx, id);
    return app ? work(tx, app) : refused("no-such-app");
  });
}

async function recorded(
  tx: Transaction,
  event: EventType,
  app: AppWithTeams,
): Promise<{ ok: true; app: AppWithTeams }> {
  await recordEvent(tx, null, event, detailOf(app));
  return accepted({ app });
}

/** Hexadecimal, because many clients get the escaping of other characters wrong in HTTP Basic. */
function newSecretText(): string {
  return randomBytes(32).toString("hex");
}

function detailOf(app: AppWithTeams): EventDetail {
  const form = formOf(app);
  const { redirectUris, teamSlugs, groups = [], claims = [], groupClaims = [], requiresFactor } = form;
  return {
    ...aboutApp(app),
    redirectUris: redirectUris.join(" "),
    proxy: app.proxyOrigin,
    teams: teamSlugs.join(" "),
    groups: groups.join(" "),
    claims: [...claims, ...groupClaims].join(" "),
    backchannelLogoutUri: app.backchannelLogoutUri,
    requiresFactor,
    publicPaths: app.publicPaths.join(" "),
    resources: app.resources.join(" "),
    radius: app.radiusAddresses.join(" "),
    saml: [app.samlEntityId, ...app.samlAcs, app.samlPreset, app.samlNameId, ...app.samlAttributes]
      .filter(Boolean)
      .join(" "),
    switches: APP_SETTINGS.flatMap(([name, { type }]) =>
      type === "switch" && name !== "requiresFactor" && form[name] ? name : [],
    ).join(" "),
  };
}
