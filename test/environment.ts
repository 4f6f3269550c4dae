import { SETTING_NAMES } from "@/lib/platform/config/settings";

/** For a process under test. Every setting is given, if only as empty, so that a developer's `.env` cannot reach in. */
export function environment(given: Record<string, string>): NodeJS.ProcessEnv {
  return { ...process.env, ...Object.fromEntries(SETTING_NAMES.map((name) => [name, ""])), ...given };
}
