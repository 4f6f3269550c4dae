import { MINUTE } from "@/lib/platform/clock";
import { type Context, transaction } from "@/lib/platform/context";
import { dump } from "js-yaml";
import { apps, trimmed } from "./apps";
import { policy } from "./policy";
import type { ConfigFile } from "./schema";
import { teams } from "./teams";
import { webhooks } from "./webhooks";

/** With every key that is in use, so that applying it also undoes what was changed in the console. */
export function exportConfig(ctx: Context): Promise<Required<ConfigFile>> {
  return transaction(
    ctx,
    async (tx) => {
      const file: Required<ConfigFile> = {
        policy: await policy.entryOf(tx, { id: "" }),
        teams: [],
        apps: [],
        webhooks: [],
      };
      for (const team of await teams.list(tx)) file.teams.push(await teams.entryOf(tx, team));
      for (const app of await apps.list(tx)) file.apps.push(trimmed(await apps.entryOf(tx, app), app));
      for (const webhook of await webhooks.list(tx)) file.webhooks.push(await webhooks.entryOf(tx, webhook));
      return file;
    },
    { timeout: 5 * MINUTE },
  );
}

export function asYaml(file: ConfigFile): string {
  const heading =
    "# It holds no secrets. To give an app or a webhook the one that it had, add secret_env: NAME_OF_A_VARIABLE.";
  return `${heading}\n${dump(file, { lineWidth: -1, noRefs: true })}`;
}
