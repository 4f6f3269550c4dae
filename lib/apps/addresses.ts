import { type Config, usesHttps } from "@/lib/platform/config/config";
import type { App } from "@/lib/platform/generated/client";
import { isLoopback } from "@/lib/platform/limits/client-address";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { routes, withQuery } from "@/lib/platform/routes";

/** A browser would run or open these itself, rather than hand them to an app. */
const NO_APPS_SCHEME =
  /^(javascript|vbscript|data|blob|file|filesystem|about|view-source|mailto|ftp|wss?|intent|chrome):$/;

export const LONGEST_ADDRESS = 2000;

export type AddressRefusal = "uri-unusable" | "uri-plain-http";

/** A web address, or with `ownScheme` also a phone app's. Under https, plain http must be on loopback or chosen outright. */
export function checkAddress(
  config: Config,
  uri: string,
  { allowsHttp, ownScheme }: { allowsHttp: boolean; ownScheme?: boolean },
): Outcome<AddressRefusal> {
  const facts = { item: uri.slice(0, 100) };
  if (uri.length > LONGEST_ADDRESS || !/^[a-z][a-z\d+.-]*:\/[^\s#*\\]+$/.test(uri) || !URL.canParse(uri))
    return refused("uri-unusable", facts);
  const { protocol, hostname, username, password } = new URL(uri);
  const usable = /^https?:$/.test(protocol) ? isWebAddress(uri) : ownScheme && !NO_APPS_SCHEME.test(protocol);
  if (!usable || username || password) return refused("uri-unusable", facts);
  const exposed = protocol === "http:" && !isLoopback(hostname) && usesHttps(config);
  return exposed && !allowsHttp ? refused("uri-plain-http", facts) : accepted();
}

export function parseProxyOrigin(
  config: Config,
  typed: string,
  allowsHttp: boolean,
): Outcome<AddressRefusal | "proxy-unusable" | "proxy-is-here", { origin: string }> {
  const url = isWebAddress(typed) ? new URL(typed) : undefined;
  // The host goes into a proxy's settings as it stands.
  if (!url || url.href !== `${url.origin}/` || !/^[\w.-]+$|^\[/.test(url.hostname)) return refused("proxy-unusable");
  // Cookies ignore the port, so an app on our host name would be sent ours. That is let pass on a developer's own machine.
  if (url.origin === config.APP_URL || (url.hostname === new URL(config.APP_URL).hostname && !isLoopback(url.hostname)))
    return refused("proxy-is-here");
  const checked = checkAddress(config, url.origin, { allowsHttp });
  return checked.ok ? accepted({ origin: url.origin }) : checked;
}

export function isWebAddress(uri: string): boolean {
  return /^https?:\/\/\S{1,2000}$/.test(uri) && URL.canParse(uri);
}

/** Exactly, except that a public app may be on any port of loopback: it takes whichever is free (RFC 8252). */
export function isRegistered(app: Pick<App, "public">, registered: string[], sent: string): boolean {
  return registered.some(
    (uri) =>
      uri === sent || (app.public && withoutLoopbackPort(uri) === withoutLoopbackPort(sent) && URL.canParse(sent)),
  );
}

/** Whether a script at this origin may call the provider as this app. */
export function isOwnOrigin(app: App, origin: string): boolean {
  const origins = app.redirectUris.map((uri) => new URL(uri)).map(({ protocol, host }) => `${protocol}//${host}`);
  return app.public && isRegistered(app, origins, origin);
}

/** Where to send someone whose sign-in has to begin again. */
export function startOf(app: App): string | undefined {
  const callback = app.redirectUris.find(isWebAddress);
  return homeOf(app) ?? (callback && new URL(callback).origin);
}

/** Where its tile leads. A SAML app with no home of its own is signed in to from our end. */
export function homeOf({ id, homeUrl, samlEntityId }: App): string | undefined {
  return homeUrl ?? (samlEntityId ? withQuery(routes.saml("start"), { app: id }) : undefined);
}

function withoutLoopbackPort(uri: string): string {
  return uri.replace(/^(http:\/\/(?:localhost|127\.0\.0\.1|\[::1\])):\d{1,5}(?=[/?]|$)/, "$1");
}
