import type { AppForm } from "@/lib/apps/app-form";
import type { TypedValues } from "@/lib/web/forms/typed-values";

// Between an app and the text in its form's controls.

const SWITCHES = ["requiresFactor", "public", "requiresPkce", "offline", "allowsHttp"] as const;
const TEXTS = ["name", "homeUrl", "proxyOrigin", "backchannelLogoutUri"] as const;
const ADDRESS_LISTS = ["redirectUris", "logoutUris"] as const;
const LINE_LISTS = ["groups", "claims", "groupClaims"] as const;

type TextName = (typeof TEXTS | typeof ADDRESS_LISTS | typeof LINE_LISTS)[number] | "teams";
export type AppValues = Record<TextName, string> & Record<(typeof SWITCHES)[number], boolean>;

export const NEW_APP: AppForm = { name: "", redirectUris: [], logoutUris: [], teamSlugs: [], requiresFactor: false };

export function valuesOf(app: AppForm): AppValues {
  return Object.fromEntries([
    ["teams", app.teamSlugs.toSorted().join(", ")],
    ...TEXTS.map((name) => [name, app[name] ?? ""]),
    ...[...ADDRESS_LISTS, ...LINE_LISTS].map((name) => [name, app[name]?.join("\n") ?? ""]),
    ...SWITCHES.map((name) => [name, Boolean(app[name])]),
  ]);
}

/** Only what is among `typed`. */
export function readApp(typed: Partial<TypedValues>): Partial<AppForm> {
  const change: Partial<AppForm> = {};
  const list = (text: string, between: RegExp): string[] => text.trim().split(between).filter(Boolean);
  for (const name of TEXTS) if (typed[name] !== undefined) change[name] = typed[name].trim();
  for (const name of SWITCHES) if (typed[name] !== undefined) change[name] = typed[name] !== "";
  for (const name of ADDRESS_LISTS) if (typed[name] !== undefined) change[name] = list(typed[name], /\s+/);
  for (const name of LINE_LISTS) if (typed[name] !== undefined) change[name] = list(typed[name], /\s*\n\s*/);
  if (typed.teams !== undefined) change.teamSlugs = list(typed.teams, /\s*[,;]\s*/);
  return change;
}
