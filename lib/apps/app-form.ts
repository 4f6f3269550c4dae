import type { Config } from "@/lib/platform/config/config";
import type { Context } from "@/lib/platform/context";
import type { App, AppClaim, AppGroup, Team } from "@/lib/platform/generated/client";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { LONGEST_NAME, isOver, oneLine, parseName } from "@/lib/platform/text/typed";
import type { TeamNameRefusal } from "@/lib/teams/find";
import { teamNamed, teamsNamed } from "@/lib/teams/find";
import { LONGEST_ADDRESS, checkAddress, isWebAddress, parseProxyOrigin } from "./addresses";
import { claimText, parseClaims } from "./claims";
import { speaksOidc } from "./oidc";
import { parsePublicPaths } from "./public-paths";
import { isRadius, parseRadius, type RadiusForm } from "./radius";
import { isSaml, parseSaml, samlFormOf, type SamlForm, type SamlRefusal } from "./saml/settings";

/** An app as the operator describes it, in the console or by flags. */
export interface AppForm extends SamlForm, RadiusForm {
  name: string;
  redirectUris: string[];
  logoutUris: string[];
  /** Its address in the browser, if it is behind a reverse proxy. */
  proxyOrigin?: string;
  homeUrl?: string;
  backchannelLogoutUri?: string;
  /** Short or displayed names. None opens the app to every account. */
  teamSlugs: string[];
  /** With no teams it admits nobody, as when its last was deleted. */
  closed?: boolean;
  /** Each as NAME=TEAM_SLUG. */
  groups?: string[];
  claims?: string[];
  groupClaims?: string[];
  requiresFactor: boolean;
  public?: boolean;
  requiresPkce?: boolean;
  offline?: boolean;
  allowsHttp?: boolean;
  requiresPasskey?: boolean;
  publicPaths?: string[];
  guardsPreflights?: boolean;
  personalTokens?: boolean;
  deviceFlow?: boolean;
  resources?: string[];
}

export const NEW_APP: AppForm = { name: "", redirectUris: [], logoutUris: [], teamSlugs: [], requiresFactor: false };

export function hasWayIn(form: AppForm): boolean {
  return Boolean(speaksOidc(form) || form.proxyOrigin || isSaml(form) || isRadius(form));
}

export type AppFormRefusal =
  | SamlRefusal
  | "entity-id-taken"
  | "radius-unusable"
  | "radius-taken"
  | "name-missing"
  | "name-too-long"
  | "redirect-uri-missing"
  | "too-many-uris"
  | "home-unusable"
  | "proxy-unusable"
  | "proxy-is-here"
  | "proxy-taken"
  | "needs-proxy"
  | "needs-oidc"
  | "path-unusable"
  | "resource-unusable"
  | TeamNameRefusal
  | "groups-too-long"
  | "group-unusable"
  | "too-many-rules"
  | "claim-unusable"
  | "claim-reserved"
  | "claim-group-unknown";

export const MOST_RULES = 100;
/** The recipe gives nginx 16 kB for all of our headers, which is also what Node takes of a whole request. */
export const GROUP_HEADER_BYTES = 12_000;

export interface ParsedApp {
  settings: Omit<App, "id" | "secretHash" | "createdAt" | "samlKeyId">;
  teams: { id: string }[];
  groups: Pick<AppGroup, "name" | "teamId">[];
  claims: Omit<AppClaim, "appId">[];
}

export async function parseApp(ctx: Context, form: AppForm): Promise<Outcome<AppFormRefusal, ParsedApp>> {
  const { teamSlugs, groups = [], claims = [], groupClaims = [], publicPaths = [] } = form;
  const named = parseName(form.name);
  if (!named.ok) return named;
  const addressed = checkAddresses(ctx.config, form);
  if (!addressed.ok) return addressed;
  const proxied = form.proxyOrigin
    ? parseProxyOrigin(ctx.config, form.proxyOrigin, form.allowsHttp ?? false)
    : undefined;
  if (proxied && !proxied.ok) return proxied;
  const saml = parseSaml(ctx.config, form, form.allowsHttp ?? false);
  if (!saml.ok) return saml;
  const opened = parsePublicPaths(publicPaths);
  if (!opened.ok) return opened;
  if (!proxied && (publicPaths.length > 0 || form.personalTokens)) return refused("needs-proxy");
  if (
    groups.length + claims.length + groupClaims.length + publicPaths.length + saml.settings.samlAttributes.length >
    MOST_RULES
  )
    return refused("too-many-rules");

  const admitted = await teamsNamed(ctx, teamSlugs);
  if (!admitted.ok) return admitted;
  const mapped: ParsedApp["groups"] = [];
  for (const typed of new Set(groups)) {
    // Commas part the groups in a header.
    const [, name, team] = /^([^,=]+?) ?= ?(\S.*)$/.exec(oneLine(typed)) ?? [];
    if (!name || !team || isOver(name, LONGEST_NAME)) return refused("group-unusable", { item: typed.slice(0, 100) });
    const found = await teamNamed(ctx, team);
    if (!found.ok) return found;
    mapped.push({ name, teamId: found.team.id });
  }
  if (proxied && Buffer.byteLength([...new Set(mapped.map(({ name }) => name))].join()) > GROUP_HEADER_BYTES)
    return refused("groups-too-long");
  const radius = parseRadius(
    form,
    mapped.map(({ name }) => name),
  );
  if (!radius.ok) return radius;
  const ruled = parseClaims(
    claims,
    groupClaims,
    mapped.map(({ name }) => name),
  );
  if (!ruled.ok) return ruled;

  return accepted({
    settings: {
      name: named.name,
      redirectUris: [...new Set(form.redirectUris)],
      logoutUris: [...new Set(form.logoutUris)],
      proxyOrigin: proxied?.origin ?? null,
      homeUrl: form.homeUrl || proxied?.origin || null,
      backchannelLogoutUri: form.backchannelLogoutUri || null,
      limited: teamSlugs.length > 0 || Boolean(form.closed),
      requiresFactor: form.requiresFactor || isRadius(form),
      public: form.public ?? false,
      requiresPkce: form.requiresPkce ?? false,
      offline: form.offline ?? false,
      allowsHttp: form.allowsHttp ?? false,
      requiresPasskey: form.requiresPasskey ?? false,
      publicPaths: opened.paths,
      guardsPreflights: form.guardsPreflights ?? false,
      personalTokens: form.personalTokens ?? false,
      deviceFlow: form.deviceFlow ?? false,
      resources: [...new Set(form.resources)],
      ...saml.settings,
      ...radius.settings,
    },
    teams: admitted.teams.map(({ id }) => ({ id })),
    groups: mapped,
    claims: ruled.claims.map((claim, position) => ({ ...claim, position })),
  });
}

export const MOST_ADDRESSES = 15;

function checkAddresses(config: Config, form: AppForm): Outcome<AppFormRefusal> {
  const { redirectUris, logoutUris, homeUrl, backchannelLogoutUri, resources = [], allowsHttp = false } = form;
  if (!hasWayIn(form)) return refused("redirect-uri-missing");
  if (redirectUris.length + logoutUris.length + resources.length + (form.samlAcs?.length ?? 0) > MOST_ADDRESSES)
    return refused("too-many-uris");
  if (resources.length > 0 && !speaksOidc({ ...form, redirectUris })) return refused("needs-oidc");
  // Nothing is sent there. It is only a name, which RFC 8707 wants absolute and without a fragment.
  const unusable = resources.find((uri) => uri.length > LONGEST_ADDRESS || /[^!-~]|#/.test(uri) || !URL.canParse(uri));
  if (unusable !== undefined) return refused("resource-unusable", { item: unusable.slice(0, 100) });
  if (homeUrl && (homeUrl.length > LONGEST_ADDRESS || !isWebAddress(homeUrl))) return refused("home-unusable");
  const checks = [
    ...[...redirectUris, ...logoutUris].map((uri) => checkAddress(config, uri, { allowsHttp, ownScheme: true })),
    ...(backchannelLogoutUri ? [checkAddress(config, backchannelLogoutUri, { allowsHttp })] : []),
  ];
  return checks.find(({ ok }) => !ok) ?? accepted();
}

/** The form that would save the app as it is. A group's claims go with its last team. */
export function formOf(
  app: App & { teams: Team[]; groups: (AppGroup & { team: Team })[]; claims: AppClaim[] },
): AppForm {
  const claims = app.claims.filter(({ group }) => !group || app.groups.some(({ name }) => name === group));
  return {
    ...app,
    ...samlFormOf(app),
    radiusGroups: app.radiusGroups ?? "",
    proxyOrigin: app.proxyOrigin ?? "",
    // One that only follows the proxy's address goes on following it.
    homeUrl: app.homeUrl === app.proxyOrigin ? "" : (app.homeUrl ?? ""),
    backchannelLogoutUri: app.backchannelLogoutUri ?? "",
    teamSlugs: app.teams.map(({ slug }) => slug),
    // It shows an empty list of teams. Saving that must not open it to everyone.
    closed: app.limited && app.teams.length === 0,
    groups: app.groups.map(({ name, team }) => `${name}=${team.slug}`),
    claims: claims.filter(({ group }) => !group).map(claimText),
    groupClaims: claims.filter(({ group }) => group).map(claimText),
  };
}
