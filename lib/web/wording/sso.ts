import { LONGEST_STAY_DAYS } from "@/lib/accounts/sessions/lifetime";
import { GROUP_HEADER_BYTES, MOST_ADDRESSES, MOST_RULES } from "@/lib/apps/app-form";
import type { AppWithTeams } from "@/lib/apps/apps";
import type { Recipe } from "@/lib/apps/recipes/recipe";
import type { SitePolicy } from "@/lib/platform/generated/client";
import { english } from "@/lib/platform/language/translator";
import { readable } from "@/lib/platform/text/email";
import type { SignUpMode } from "@/lib/policy/site";
import { keeperWords } from "./console";
import { type Wording, about } from "./words";

// What operators are told about apps, in English.

export const ssoWording = {
  "redirect-uri-missing": about(
    "redirectUris",
    "Give a redirect URI, which is the app's callback address, or its address behind a proxy.",
  ),
  "uri-unusable": ({ item }) =>
    `“${item}” can't be used. It must be a whole https address, or a phone app's own such as app.example:/callback, with no wildcard or #, and up to 2,000 characters.`,
  "uri-plain-http": ({ item }) =>
    `“${item}” is plain http, so what signs a user in would cross the network in the clear. Use https or, on a private network, allow plain http (--allow-http).`,
  "group-unusable": ({ item }) =>
    about(
      "groups",
      `“${item}” isn't a group. Write its name, which has no comma, and a team's short name, like admins=it-staff.`,
    ),
  "claim-unusable": ({ item }) =>
    `“${item}” isn't a claim. Write it like role=viewer, with a name that starts with a letter, and up to 500 characters of text or whole JSON.`,
  "claim-reserved": ({ item }) => `“${item}” is a claim that the protocol or Sallyport sets. Choose another name.`,
  "claim-group-unknown": ({ item }) =>
    about("groupClaims", `“${item}” doesn't start with one of this app's groups. Write it like admins:role=admin.`),
  "too-many-rules": `An app can have up to ${MOST_RULES} groups, claims, attributes and open paths in all.`,
  "saml-unusable": ({ item = "" }) => item,
  "entity-id-taken": ({ item }) =>
    about("samlEntityId", `${item} already has that entity id, by which requests find their app.`),
  "radius-unusable": ({ item = "" }) => item,
  "radius-taken": ({ item }) =>
    about("radiusAddresses", `${item} already has that address, by which requests find their app.`),
  "needs-proxy": about(
    "proxyOrigin",
    "Open paths and personal tokens are for an app behind a proxy. Give its address there (--proxy).",
  ),
  "needs-oidc": about(
    "redirectUris",
    "Tokens for an API come by OpenID Connect. Give the app a redirect URI, or the device flow.",
  ),
  "path-unusable": ({ item }) =>
    about(
      "publicPaths",
      `“${item}” can't be opened. Write it like /webhooks, with no host, query, wildcard, semicolon or “..”. The whole app and /.sallyport stay guarded.`,
    ),
  "resource-unusable": ({ item }) =>
    about("resources", `“${item}” can't name an API. Give a whole address with no #, such as https://api.example.com.`),
  "recipe-unknown": ({ item }) =>
    item
      ? `There is no such recipe for this app. It can have: ${item}.`
      : "There is no recipe for this app. `apps show` prints what to give it.",
  "app-has-no-secret": "This app has no client secret.",
  "home-unusable": about(
    "homeUrl",
    "The home address must be a whole one, such as https://wiki.example.com, of up to 2,000 characters.",
  ),
  "proxy-unusable": about(
    "proxyOrigin",
    "Give the app's address as browsers open it, with no path, such as https://wiki.example.com. To open a path, use --public-path.",
  ),
  "proxy-is-here": about(
    "proxyOrigin",
    "That is this site's own host name, so the app would be sent this site's cookie. Give it a host name of its own.",
  ),
  "proxy-taken": about(
    "proxyOrigin",
    "Another app has that host name. Each needs its own, because cookies ignore ports.",
  ),
  "recipe-value-unusable": ({ item }) =>
    `“${item}” can't go into a proxy's settings. Give an address as HOST:PORT, such as 127.0.0.1:8080, and a file by a path with no spaces or quotes.`,
  "too-many-uris": `An app can have up to ${MOST_ADDRESSES} addresses in all.`,
  "team-unknown": ({ item }) => about("teams", `No team has the name or short name “${item}”.`),
  "team-unvouched": ({ item }) =>
    about(
      "teams",
      `Any number of teams can have that name. Check whose this one is, and pick it by its short name: ${item}.`,
    ),
  "app-name-taken": about("name", "Another app has that name, and commands find an app by its name. Choose another."),
  "groups-too-long": about(
    "groups",
    `A proxy passes the groups on in one header, which can't hold these. Their names may have up to ${english.text(GROUP_HEADER_BYTES)} bytes in all, and a Japanese character takes three.`,
  ),
  "no-such-app": "There is no app with that client id.",
  "domain-unreadable": ({ item }) => about("domains", `“${item}” isn't a mail domain. Write it like example.com.`),
  "stay-unusable": about(
    "staySignedIn",
    `People can stay signed in for up to ${LONGEST_STAY_DAYS} days. Give a whole number, or 0 not to offer it.`,
  ),
  "domains-missing": about("domains", "List from 1 to 100 domains."),
} satisfies Wording;

/** Who can use an app. The console and the command both say it, because "everyone" is easy to miss. */
export function audienceWords(
  { limited, teams, groups, requiresFactor, requiresPasskey, publicPaths }: AppWithTeams,
  { signUp, signUpDomains }: SitePolicy,
): string {
  const whoCanSignUp = {
    open: "sign-up is open",
    invitation: "any user can invite more",
    domains: `sign-up is limited to ${readable(signUpDomains.join(", "))}`,
  };
  const named = teams.map((team) => `${team.slug} (${keeperWords(team)})`);
  const who = limited
    ? named.length > 0
      ? `Only for members of: ${named.join("; ")}`
      : "Nobody can enter now, because its last team was deleted. Give it another"
    : `Open to everyone who signs up, and ${whoCanSignUp[signUp as SignUpMode]}`;
  const mapped = groups.map(({ name, team }) => ` The group ${name} is ${team.slug} (${keeperWords(team)}).`);
  const required = requiresPasskey ? " It requires a passkey." : requiresFactor ? " It requires 2FA." : "";
  const open = publicPaths.length > 0 ? ` Anyone can reach ${publicPaths.join(", ")}.` : "";
  return `${who}.${required}${open}${mapped.join("")}`;
}

export const NEEDS_NEW_RECIPE =
  "Give the proxy today's recipe before you allow tokens or preflights. One from an earlier release passes a token on to the app, and the body of the app's answer to a preflight on to anyone.";

export function provenanceWords({ title, run }: Pick<Recipe, "title" | "run">): string {
  return run
    ? `These settings are tested with the real ${title}.`
    : `These settings have not been run against ${title}. Check them against its documentation.`;
}

export const NEW_NAME_ID =
  "With another NameID, which a preset can bring too, the app may take its users for strangers.";
