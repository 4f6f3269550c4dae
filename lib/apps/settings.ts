import type { AppForm } from "./app-form";
import { OFFLINE_DAYS } from "./lasting-access";
import { GROUP_ATTRIBUTES } from "./radius";
import { FIELDS, PRESETS } from "./saml/presets";

// An app's settings, from which the console's form, the command's flags and the config file's keys are all made.

export interface AppSetting {
  /** "words" is a list whose items hold no space, and "lines" one whose items may. A "file" is text that the command reads from one. */
  type: "switch" | "text" | "file" | "words" | "lines" | "teams";
  /** For text that is one of these, each with its title. */
  choices?: Record<string, string>;
  /** The part of the form that it stands in. */
  part: "basics" | "access" | "oidc" | "proxy" | "saml" | "radius";
  flag: string;
  /** Its name in the config file and the command's JSON. One that is not kept has none. */
  key?: string;
  label: string;
  hint?: string;
}

export type SettingName = Exclude<keyof AppForm, "name" | "closed">;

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
    type: "lines", part: "access", flag: "--claim <name=value>", key: "claims",
    label: "Claims for everyone", hint: "Optional. As in role=viewer, with text or JSON.",
  },
  groupClaims: {
    type: "lines", part: "access", flag: "--group-claim <group:name=value>", key: "group_claims",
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
  samlMetadata: {
    type: "file", part: "saml", flag: "--saml-metadata <file>",
    label: "Its metadata", hint: "The app's XML. It fills in its entity id, addresses and certificate.",
  },
  samlPreset: {
    type: "text", part: "saml", flag: "--saml-preset <name>", key: "saml_preset", label: "Preset",
    choices: { "": "None", ...Object.fromEntries(Object.entries(PRESETS).map(([name, { title }]) => [name, title])) },
  },
  samlEntityId: {
    type: "text", part: "saml", flag: "--saml-entity-id <id>", key: "saml_entity_id",
    label: "Its entity id", hint: "Also called its audience or issuer.",
  },
  samlAcs: {
    type: "words", part: "saml", flag: "--saml-acs <url>", key: "saml_acs",
    label: "Its ACS addresses", hint: "Where responses may go, the default first.",
  },
  samlNameId: {
    type: "text", part: "saml", flag: "--saml-name-id <kind>", key: "saml_name_id", label: "NameID",
    choices: { "": "As asked, or else the address", "usually-persistent": "As asked, or else persistent", email: "The address", persistent: "Persistent: the account's id", username: "The username", transient: "Transient" },
  },
  samlAttributes: {
    type: "lines", part: "saml", flag: "--saml-attribute <name=field>", key: "saml_attributes",
    label: "More attributes", hint: `Optional. As in mail=email, with ${FIELDS.join(", ")}, or nothing to leave one out.`,
  },
  samlLogoutUri: {
    type: "text", part: "saml", flag: "--saml-logout-uri <url>", key: "saml_logout_uri",
    label: "Its single logout address", hint: "Optional. Write POST= before one that takes no redirect.",
  },
  samlCertificates: {
    type: "file", part: "saml", flag: "--saml-certificate <file>", key: "saml_certificates",
    label: "Its certificate", hint: "Optional. Signed requests are checked with it.",
  },
  samlRequiresSigned: {
    type: "switch", part: "saml", flag: "--saml-require-signed", key: "saml_require_signed",
    label: "Refuse sign-in requests that it has not signed",
  },
  radiusAddresses: {
    type: "lines", part: "radius", flag: "--radius <address>", key: "radius",
    label: "Addresses that it asks from", hint: "For a VPN, a firewall or SSH. Such as 10.0.0.1 or 10.0.0.0/24.",
  },
  radiusGroups: {
    type: "text", part: "radius", flag: "--radius-groups <attribute>", key: "radius_groups",
    label: "Send its groups in", choices: GROUP_ATTRIBUTES,
  },
  radiusAllowsUnsigned: {
    type: "switch", part: "radius", flag: "--radius-allow-unsigned", key: "radius_allow_unsigned",
    label: "It can't send a Message-Authenticator, as pfSense and Debian 12's pam_radius can't",
  },
};

export const APP_SETTINGS = Object.entries(SETTINGS) as [SettingName, AppSetting][];

export function isList({ type }: AppSetting): boolean {
  return type === "words" || type === "lines" || type === "teams";
}
