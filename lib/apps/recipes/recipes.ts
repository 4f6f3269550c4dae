import { isWebAddress } from "@/lib/apps/addresses";
import { formOf } from "@/lib/apps/app-form";
import { hasSecret, type AppWithTeams } from "@/lib/apps/apps";
import { isRadius } from "@/lib/apps/radius";
import type { Config } from "@/lib/platform/config/config";
import { commandLine } from "@/lib/platform/config/how-to-run";
import type { App } from "@/lib/platform/generated/client";
import { isLoopback } from "@/lib/platform/limits/client-address";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { randomBytes } from "node:crypto";
import proxyAddr from "proxy-addr";
import { OIDC_RECIPES } from "./oidc-recipes";
import { PROXY_RECIPES } from "./proxy-recipes";
import { RADIUS_IS_OFF, RADIUS_RECIPES } from "./radius-recipes";
import { fill, type FilledRecipe, type Filling, type Recipe } from "./recipe";

export const SECRET_PLACEHOLDER = "PASTE_THE_CLIENT_SECRET_HERE";
export const USUAL_UPSTREAM = "127.0.0.1:8080";

export interface RecipeOptions {
  /** Only its hash is kept, so it can be filled in only when it has just been made. */
  secret?: string;
  /** As HOST:PORT, where the proxy reaches the app and Sallyport. */
  upstream?: string;
  sallyport?: string;
  /** The files that nginx serves the app's https with. */
  certificate?: string;
  certificateKey?: string;
}

/** By kind. */
export function recipesFor(app: App): Record<string, Recipe> {
  return {
    ...(app.proxyOrigin && PROXY_RECIPES),
    ...(isRadius(app) && RADIUS_RECIPES),
    ...(hasSecret(app) && app.redirectUris.length > 0 && OIDC_RECIPES),
  };
}

export function fillRecipe(
  config: Config,
  app: AppWithTeams,
  kind: string,
  options: RecipeOptions = {},
): Outcome<"recipe-unknown" | "recipe-value-unusable", FilledRecipe> {
  const recipes = recipesFor(app);
  const recipe = Object.entries(recipes).find(([name]) => plain(name) === plain(kind))?.[1];
  if (!recipe) return refused("recipe-unknown", { item: Object.keys(recipes).join(", ") });
  if (Object.values(OIDC_RECIPES).includes(recipe))
    return accepted(fill(recipe, forOidc(config, app, recipe, options)));
  const filling = Object.values(PROXY_RECIPES).includes(recipe)
    ? forProxy(config, app, options)
    : forRadius(config, app, options);
  return filling.ok ? accepted(fill(recipe, filling)) : filling;
}

function forOidc(
  config: Config,
  app: AppWithTeams,
  { redirects = [], logouts = [], backchannel, settings }: Recipe,
  { secret }: RecipeOptions,
): Filling {
  const [usual] = redirects;
  const matching = usual && app.redirectUris.find((uri) => uri.endsWith(usual));
  const callback = matching || (app.redirectUris.find(isWebAddress) ?? "");
  // An app under a path has that path before each of its own.
  const origin = matching ? matching.slice(0, -usual.length) : (/^\w+:\/\/[^/?]+/.exec(callback)?.[0] ?? "");
  const whole = (path: string): string => (path.includes(":") ? path : origin + path);
  // Without pretty addresses, Nextcloud has this before its paths, but not before its start page.
  const afterLogout = logouts.map((path) => origin.replace(/\/index\.php$/, "") + path);
  const groups = [...new Set(app.groups.map(({ name }) => name))];
  const roles = Object.entries({ admins: "Admin", editors: "Editor" }).filter(
    ([group]) => groups.includes("admins") && groups.includes(group),
  );
  // Where a recipe states its callback, the operator chooses its addresses, and any that is registered will do.
  const chosen = settings.includes("<<redirectUri>>");
  const needed = chosen ? [] : redirects.map(whole);
  const unregistered = afterLogout.filter(
    (uri) => !(chosen ? app.logoutUris.length > 0 : app.logoutUris.includes(uri)),
  );

  return {
    values: {
      issuer: config.APP_URL + routes.issuer,
      siteName: config.APP_NAME,
      quotedSiteName: JSON.stringify(config.APP_NAME),
      clientId: app.id,
      clientSecret: secret ?? SECRET_PLACEHOLDER,
      origin,
      redirectUri: callback,
      groups: groups.length > 0 ? "yes" : "",
      // A line about a group that nobody can be in would take its rights from all who have them.
      admins: groups.includes("admins") ? "yes" : "",
      roles: roles.map(([group, role]) => `contains(groups[*], '${group}') && '${role}' || `).join(""),
      noRoles: roles.length === 0 ? "yes" : "",
      groupPattern: shellWord(`/^(${groups.map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")).join("|")})$/`),
      twinApp: twinCommand(app),
      pkce: app.requiresPkce ? "yes" : "",
      random: randomBytes(16).toString("hex"),
    },
    missing: [
      ...needed.filter((uri) => !app.redirectUris.includes(uri)).map((uri) => `Add the redirect URI ${uri}`),
      ...unregistered.map((uri) => `For logout, add the address ${uri}`),
      ...(backchannel && !app.backchannelLogoutUri
        ? [`For back-channel logout, add ${whole(backchannel.replace("/redirect_uri", callback))}`]
        : []),
    ],
  };
}

/** Registers a public app that admits the same people, so that it is no way round this one. */
function twinCommand(app: AppWithTeams): string {
  const { name, teamSlugs, groups = [], requiresFactor, requiresPasskey } = formOf(app);
  if (app.limited && teamSlugs.length === 0) return "(first give this app a team)";
  const flags = [
    ...teamSlugs.map((slug) => `--team ${slug}`),
    ...groups.map((group) => `--group ${shellWord(group)}`),
    ...(requiresFactor ? ["--require-2fa"] : []),
    ...(requiresPasskey ? ["--require-passkey"] : []),
  ];
  return commandLine(
    ["apps add", shellWord(`${name} CLI`), "--public --redirect-uri http://localhost/auth/callback", ...flags].join(
      " ",
    ),
  );
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

const HOST_AND_PORT = /^([\w.-]+|\[[\da-f:]+\]):(\d{1,5})$/i;

function forRadius(config: Config, app: App, options: RecipeOptions): Outcome<"recipe-value-unusable", Filling> {
  const own = config.RADIUS_HOST ?? config.HOST;
  const reached =
    own === "0.0.0.0" || own === "::" ? new URL(config.APP_URL).hostname : own.includes(":") ? `[${own}]` : own;
  const { sallyport: server = `${reached}:${config.RADIUS_PORT ?? 1812}`, secret = SECRET_PLACEHOLDER } = options;
  const [, host, port] = HOST_AND_PORT.exec(server) ?? [];
  if (!host || !port) return refused("recipe-value-unusable", { item: server.slice(0, 100) });
  const missing = [
    !config.RADIUS_PORT && RADIUS_IS_OFF,
    isLoopback(own) &&
      !app.radiusAddresses.every((range) => isLoopback(range.replace(/\/\d+$/, ""))) &&
      "Sallyport listens only on loopback. Set RADIUS_HOST to an address that the client can reach.",
    !app.radiusAllowsUnsigned &&
      "Unless your version sends a Message-Authenticator, it gets no answer until you allow that (--radius-allow-unsigned).",
  ];
  return accepted({
    values: { server, host: host.replace(/[[\]]/g, ""), port, clientSecret: secret },
    missing: missing.filter((line) => line !== false && line !== undefined),
  });
}

function forProxy(
  { APP_URL, HOST, PORT, TRUSTED_PROXIES }: Config,
  { id, proxyOrigin }: App,
  options: RecipeOptions,
): Outcome<"recipe-value-unusable", Filling> {
  const { origin, protocol, hostname, port } = new URL(proxyOrigin ?? "");
  const ownHost = HOST === "0.0.0.0" || HOST === "::" ? "127.0.0.1" : HOST.includes(":") ? `[${HOST}]` : HOST;
  const {
    upstream = USUAL_UPSTREAM,
    sallyport = `${ownHost}:${PORT}`,
    certificate = `/etc/letsencrypt/live/${hostname}/fullchain.pem`,
    certificateKey = `/etc/letsencrypt/live/${hostname}/privkey.pem`,
  } = options;
  const unusable =
    [upstream, sallyport].find((address) => !HOST_AND_PORT.test(address)) ??
    [certificate, certificateKey].find((file) => !/^[^\s"';{}#$]+$/.test(file));
  if (unusable !== undefined) return refused("recipe-value-unusable", { item: unusable.slice(0, 100) });

  const https = protocol === "https:";
  const fromHere = sallyport.startsWith("127.0.0.1:");
  const trusted = fromHere ? proxyAddr.compile(TRUSTED_PROXIES)("127.0.0.1", 0) : TRUSTED_PROXIES.length > 0;
  return accepted({
    values: {
      ...{ origin, hostname, upstream, sallyport, certificate, certificateKey },
      label: `sallyport-${id.slice(0, 8)}`,
      port: port || (https ? "443" : "80"),
      [https ? "https" : "http"]: "yes",
      checkPath: routes.proxy(id, "check"),
      statusPath: routes.proxy(id, "status"),
      explainPath: routes.proxy(id, "explain"),
    },
    missing: [
      !trusted &&
        `Nobody gets through until TRUSTED_PROXIES has the proxy's address${fromHere ? ", which is 127.0.0.1" : ""}. Set it, and start Sallyport again.`,
      // Which is let pass only on loopback.
      hostname === new URL(APP_URL).hostname &&
        "The app has Sallyport's host name, so it is sent Sallyport's cookies. Give it a name like wiki.localhost.",
    ].filter((line) => line !== false),
  });
}

/** "argocd", "Argo CD" and "argo-cd" are one. */
function plain(kind: string): string {
  return kind.toLowerCase().replace(/[^a-z\d]/g, "");
}
