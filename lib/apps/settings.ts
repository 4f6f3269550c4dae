import type { AppForm } from "./app-form";
import { OFFLINE_DAYS } from "./lasting-access";

// An app's settings, from which the console's form and the command's flags are both made.

export interface AppSetting {
  /** "words" is a list whose items hold no space, and "lines" one whose items may. */
  type: "switch" | "text" | "words" | "lines" | "teams";
  /** The part of the form that it stands in. */
  part: "basics" | "access" | "oidc" | "proxy";
  flag: string;
  /** Its name in the command's JSON. */
  key: string;
  label: string;
  hint?: string;
}

export type SettingName = Exclude<keyof AppForm, "name">;

// prettier-ignore
const SETTINGS: Record<SettingName, AppSetting> = {
  homeUrl: {
    type: "text", part: "basics", flag: "--home <url>", key: "home",
    label: "Home address", hint: "Optional. It gives the app a tile on its users' home page.",
  },
  redirectUris: {
    type: "words", part: "basics", flag: "--redirect-uri <url>", key: "redirect_uris",
    label: "Redirect URIs", hint: "For OpenID Connect: the app's callback addresses. They must match exactly. A phone app's own scheme will do.",
  },
  proxyOrigin: {
    type: "text", part: "basics", flag: "--proxy <origin>", key: "proxy",
    label: "Or its address behind a proxy", hint: "For an app with no sign-in of its own, behind nginx, Caddy or Traefik. Such as https://wiki.example.com.",
  },
  teamSlugs: {
    type: "teams", part: "access", flag: "--team <slug>", key: "teams",
    label: "Limit to teams", hint: "With none, the app is open to everyone who signs up.",
  },
  groups: {
    type: "lines", part: "access", flag: "--group <name=team-slug>", key: "groups",
    label: "Groups", hint: "Optional. What the app calls a team's members, as in admins=it-staff. It lets nobody in.",
  },
  requiresFactor: {
    type: "switch", part: "access", flag: "--require-2fa", key: "require_2fa",
    label: "Require 2FA, proved in this session",
  },
  requiresPasskey: {
    type: "switch", part: "access", flag: "--require-passkey", key: "require_passkey",
    label: "Require a passkey, used in this session",
  },
  allowsHttp: {
    type: "switch", part: "access", flag: "--allow-http", key: "allow_http",
    label: "Allow plain http, because it is on a private network",
  },
  public: {
    type: "switch", part: "oidc", flag: "--public", key: "public",
    label: "Public: it runs in a browser or on a phone, and keeps no secret",
  },
  requiresPkce: {
    type: "switch", part: "oidc", flag: "--require-pkce", key: "require_pkce",
    label: "Require PKCE, as is always done for a public app",
  },
  offline: {
    type: "switch", part: "oidc", flag: "--offline", key: "offline",
    label: `Offline: it stays signed in after the browser's session, for up to ${OFFLINE_DAYS} days`,
  },
  deviceFlow: {
    type: "switch", part: "oidc", flag: "--device-flow", key: "device_flow",
    label: "Device flow: it shows a code that its user enters here, as command-line tools and televisions do",
  },
  logoutUris: {
    type: "words", part: "oidc", flag: "--logout-uri <url>", key: "logout_uris",
    label: "Addresses after logout", hint: "Optional.",
  },
  backchannelLogoutUri: {
    type: "text", part: "oidc", flag: "--backchannel-logout-uri <url>", key: "backchannel_logout_uri",
    label: "Back-channel logout address", hint: "Optional. The app is told there when a session ends.",
  },
  claims: {
    type: "lines", part: "oidc", flag: "--claim <name=value>", key: "claims",
    label: "Claims for everyone", hint: "Optional. As in role=viewer, with text or JSON.",
  },
  groupClaims: {
    type: "lines", part: "oidc", flag: "--group-claim <group:name=value>", key: "group_claims",
    label: "Claims by group", hint: "Optional. As in admins:role=admin. The first that fits wins.",
  },
  resources: {
    type: "words", part: "oidc", flag: "--resource <url>", key: "resources",
    label: "APIs", hint: "Optional. Its access tokens are then JWTs for the API that it names, or else for the first.",
  },
  personalTokens: {
    type: "switch", part: "proxy", flag: "--personal-tokens", key: "personal_tokens",
    label: "Let users make personal tokens, for clients with no browser",
  },
  guardsPreflights: {
    type: "switch", part: "proxy", flag: "--guard-preflights", key: "guard_preflights",
    label: "Refuse CORS preflights, which otherwise reach the app with no sign-in",
  },
  publicPaths: {
    type: "lines", part: "proxy", flag: "--public-path <path>", key: "public_paths",
    label: "Open paths", hint: "Such as /webhooks. Anyone can reach it, and all that lies below it.",
  },
};

export const APP_SETTINGS = Object.entries(SETTINGS) as [SettingName, AppSetting][];

export function isList({ type }: AppSetting): boolean {
  return type !== "switch" && type !== "text";
}
