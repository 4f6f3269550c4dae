import { SECRET_SETTINGS, settings } from "@/lib/platform/config/config";

/** For a process under test. Every setting is given, if only as empty, so that a developer's `.env` cannot reach in. */
export function environment(given: Record<string, string>): NodeJS.ProcessEnv {
  const names = [...Object.keys(settings.shape), ...SECRET_SETTINGS.map((name) => `${name}_FILE`)];
  return { ...process.env, ...Object.fromEntries(names.map((name) => [name, ""])), ...given };
}
