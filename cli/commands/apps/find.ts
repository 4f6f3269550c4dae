import { CommandFailure } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { appsNamed, findApp, listApps, type AppWithTeams } from "@/lib/apps/apps";
import type { Context } from "@/lib/platform/context";

export function onApp(idOrName: string, work: (ctx: Context, app: AppWithTeams) => Promise<void>): Promise<void> {
  return withPlatform(async (ctx) => work(ctx, (await findApp(ctx, idOrName)) ?? (await appNamed(ctx, idOrName))));
}

async function appNamed(ctx: Context, name: string): Promise<AppWithTeams> {
  const [app, ...namesakes] = await appsNamed(ctx, name);
  if (app && namesakes.length === 0) return app;
  const list = (app ? [app, ...namesakes] : await listApps(ctx)).map((each) => `\n${each.id}  ${each.name}`).join("");
  throw app
    ? new CommandFailure("app-ambiguous", `Several apps have that name. Give the client id of one:${list}`)
    : new CommandFailure("no-such-app", `No app has that name or client id.${list && ` There are:${list}`}`);
}

/** Not refused, since a script may rely on it. */
export async function warnOfNamesakes(ctx: Context, { id, name }: AppWithTeams): Promise<void> {
  if ((await appsNamed(ctx, name)).length > 1)
    console.error(
      `Warning: another app is called ${name} too, so commands need the client id of each. This one's is ${id}.`,
    );
}
