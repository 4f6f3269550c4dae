import { columns, orFail, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { hasWayIn, NEW_APP } from "@/lib/apps/app-form";
import { addApp, listApps, removeApp, renewSecret, updateApp } from "@/lib/apps/apps";
import { speaksOidc } from "@/lib/apps/oidc";
import { isRadius } from "@/lib/apps/radius";
import { OIDC_RECIPES } from "@/lib/apps/recipes/oidc-recipes";
import { PROXY_RECIPES } from "@/lib/apps/recipes/proxy-recipes";
import { RADIUS_IS_OFF, RADIUS_RECIPES } from "@/lib/apps/recipes/radius-recipes";
import {
  fillRecipe,
  recipesFor,
  SECRET_PLACEHOLDER,
  USUAL_UPSTREAM,
  type RecipeOptions,
} from "@/lib/apps/recipes/recipes";
import { refusalsOf } from "@/lib/apps/refusals";
import { nameIdWords } from "@/lib/apps/saml/settings";
import { commandLine } from "@/lib/platform/config/how-to-run";
import { SetupError } from "@/lib/platform/config/setup-error";
import { formatUtc, plural } from "@/lib/platform/text/format";
import { NEEDS_NEW_RECIPE, NEW_NAME_ID, provenanceWords } from "@/lib/web/wording/sso";
import type { Command } from "commander";
import { accessCommand } from "./access";
import { describe, samlSide } from "./describe";
import { onApp, warnOfNamesakes } from "./find";
import { keyCommands } from "./keys";
import { addAppOptions } from "./options";

export function appsCommand(program: Command): void {
  const apps = program
    .command("apps")
    .description(
      "put 2FA in front of apps, by OpenID Connect, SAML or RADIUS, or behind a reverse proxy; each command takes an app's name or its client id",
    );

  const add = apps.command("add <name>").description("register an app, and print its client id and secret");
  const toAdd = addAppOptions(add);
  add.action(async (name: string) => {
    const form = { ...NEW_APP, name, ...(await toAdd()) };
    if (!hasWayIn(form))
      add.error("error: give --redirect-uri <url> or --proxy <origin>; --help has the other ways in");
    return withPlatform(async (ctx) => {
      const { app, secret } = orFail(await addApp(ctx, form));
      await warnOfNamesakes(ctx, app);
      const described = await describe(ctx, app);
      const kinds = Object.keys(recipesFor({ ...app, proxyOrigin: null }));
      if (isRadius(app) && !ctx.config.RADIUS_PORT) console.error(RADIUS_IS_OFF);
      const lines = [
        ...(speaksOidc(app) ? [`Issuer:        ${described.issuer}`] : []),
        `Client id:     ${app.id}`,
        ...(secret ? [`${isRadius(app) ? "Shared" : "Client"} secret: ${secret}`] : []),
        `\n${secret ? "The secret is not shown again. " : ""}${described.access}`,
        ...(secret && kinds.length > 0
          ? [
              `For settings to paste, with a new secret in place of this one, run: ${commandLine(`apps recipe ${app.id} KIND --new-secret`)}`,
              `KIND is one of ${kinds.join(", ")}.`,
            ]
          : []),
        ...(app.proxyOrigin
          ? [
              `For the proxy's settings, run: ${commandLine(`apps recipe ${app.id} nginx --upstream HOST:PORT`)} (or caddy, or traefik)`,
            ]
          : []),
      ];
      const saml = await samlSide(ctx, app);
      report(
        apps,
        { ...described, ...saml?.json, [isRadius(app) ? "secret" : "client_secret"]: secret },
        lines.join("\n") + (saml?.text ?? ""),
      );
    });
  });

  const set = apps
    .command("set <app>")
    .description(
      'change an app: a list that is given replaces the old one, "" empties it, and --no-offline and the like undo a switch',
    )
    .option("--name <name>", "what users see it as");
  const toSet = addAppOptions(set, true);
  set.action((id: string, { name }: { name?: string }) =>
    onApp(id, async (ctx, old) => {
      const { app } = orFail(await updateApp(ctx, old.id, { ...(name !== undefined && { name }), ...(await toSet()) }));
      if (name) await warnOfNamesakes(ctx, app);
      const described = await describe(ctx, app);
      const isLooser = (app.personalTokens && !old.personalTokens) || (old.guardsPreflights && !app.guardsPreflights);
      if (isLooser && app.proxyOrigin) console.error(NEEDS_NEW_RECIPE);
      if (old.samlEntityId && nameIdWords(app) !== nameIdWords(old))
        console.error(`${nameIdWords(app)} ${NEW_NAME_ID}`);
      if (isRadius(app) && !isRadius(old))
        console.error(`For its secret, run: ${commandLine(`apps recipe ${app.id} KIND --new-secret`)}`);
      report(apps, described, `${app.name} is saved. ${described.access}`);
    }),
  );

  apps
    .command("list")
    .description("list the apps")
    .action(() =>
      withPlatform(async (ctx) => {
        const listed = await Promise.all((await listApps(ctx)).map((app) => describe(ctx, app)));
        const text = listed.map(({ client_id, name, access }) => `${client_id}  ${name}  ${access}`).join("\n");
        report(apps, { apps: listed }, text || "No app is registered.");
      }),
    );

  apps
    .command("show <app>")
    .description("show an app's settings, and its latest refused requests with their mends")
    .action((id: string) =>
      onApp(id, async (ctx, app) => {
        const [described, refusals] = [await describe(ctx, app), await refusalsOf(ctx, app.id)];
        const settings = Object.entries({ ...described, teams: app.teams.map(({ slug }) => slug) })
          .filter(
            ([name]) =>
              (app.samlEntityId || !name.startsWith("saml_")) && (isRadius(app) || !name.startsWith("radius")),
          )
          .map(([name, value]) => [name, [value ?? ""].flat().join(" ")]);
        const refused = refusals.map(
          ({ lastAt, count, cause, mend }) =>
            `\n\nRefused ${plural(count, "time")}, last at ${formatUtc(lastAt)}\n${cause}\n${mend}`,
        );
        const saml = await samlSide(ctx, app);
        report(
          apps,
          { ...described, ...saml?.json, refusals },
          columns(settings) + (saml?.text ?? "") + refused.join(""),
        );
      }),
    );

  apps
    .command("recipe <app> <kind>")
    .description(
      `print settings to paste into ${Object.keys({ ...PROXY_RECIPES, ...OIDC_RECIPES, ...RADIUS_RECIPES }).join(", ")}`,
    )
    .option("--new-secret", "replace the client secret, and fill the new one in")
    .option("--upstream <host:port>", `where the proxy reaches the app (default: ${USUAL_UPSTREAM})`)
    .option(
      "--sallyport <host:port>",
      "where the proxy or the RADIUS client reaches Sallyport (default: where it listens)",
    )
    .option("--certificate <file>", "for nginx, the app's certificate (default: where certbot puts it)")
    .option("--certificate-key <file>", "for nginx, that certificate's key")
    .action((id: string, kind: string, { newSecret, ...options }: RecipeOptions & { newSecret?: boolean }) =>
      onApp(id, async (ctx, app) => {
        // Asked first, so that a mistyped kind replaces no secret.
        const { settings } = orFail(fillRecipe(ctx.config, app, kind, options));
        if (newSecret && !settings.includes(SECRET_PLACEHOLDER))
          throw new SetupError("These settings hold no client secret, so leave --new-secret out. Nothing was changed.");
        const secret = newSecret ? orFail(await renewSecret(ctx, app.id)).secret : undefined;
        const recipe = orFail(fillRecipe(ctx.config, app, kind, { ...options, secret }));
        const advice = [
          `${recipe.notes} ${provenanceWords(recipe)}`,
          ...(recipe.settings.includes(SECRET_PLACEHOLDER)
            ? ["Put the client secret in its place, or add --new-secret to have one filled in."]
            : []),
          ...recipe.missing,
        ];
        console.error(advice.join("\n"));
        report(apps, recipe, recipe.settings);
      }),
    );

  apps
    .command("remove <app>")
    .description("remove an app, which ends all its tokens")
    .action((id: string) =>
      onApp(id, async (ctx, app) => {
        orFail(await removeApp(ctx, app.id));
        report(apps, { client_id: app.id }, "The app is removed.");
      }),
    );

  accessCommand(apps);
  keyCommands(apps);
}
