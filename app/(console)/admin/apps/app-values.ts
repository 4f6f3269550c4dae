import type { AppForm } from "@/lib/apps/app-form";
import { APP_SETTINGS, type AppSetting, type SettingName } from "@/lib/apps/settings";
import type { TypedValues } from "@/lib/web/forms/typed-values";

// Between an app and the text in its form's controls.

export function controlOf(name: SettingName): string {
  return name === "teamSlugs" ? "teams" : name;
}

export function valuesOf(app: AppForm): Record<string, string | boolean> {
  const values = APP_SETTINGS.map(([name, { type }]) => {
    const value = app[name] ?? "";
    if (!Array.isArray(value)) return [name, type === "switch" ? Boolean(value) : value];
    return [controlOf(name), type === "teams" ? value.toSorted().join(", ") : value.join("\n")];
  });
  return { name: app.name, ...Object.fromEntries(values) };
}

const BETWEEN_ITEMS = { words: /\s+/, lines: /\s*\n\s*/, teams: /\s*[,;]\s*/ };

function read({ type }: AppSetting, text: string): string | string[] | boolean {
  if (type === "switch") return text !== "";
  return type === "text" || type === "file" ? text.trim() : text.trim().split(BETWEEN_ITEMS[type]).filter(Boolean);
}

/** Only what is among `typed`. */
export function readApp(typed: Partial<TypedValues>): Partial<AppForm> {
  const given = APP_SETTINGS.flatMap(([name, setting]) => {
    const text = typed[controlOf(name)];
    return text === undefined ? [] : [[name, read(setting, text)]];
  });
  return { ...(typed.name !== undefined && { name: typed.name.trim() }), ...Object.fromEntries(given) };
}
