import { columns, orFail, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { formOf, hasWayIn, NEW_APP } from "@/lib/apps/app-form";
import {
  addApp,
  appsNamed,
  findApp,
  listApps,
  removeApp,
  renewSecret,
  speaksOidc,
  updateApp,
  type AppWithTeams,
} from "@/lib/apps/apps";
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
import { APP_SETTINGS } from "@/lib/apps/settings";
import { commandLine } from "@/lib/platform/config/how-to-run";
import { SetupError } from "@/lib/platform/config/setup-error";
import type { Context } from "@/lib/platform/context";
import { routes } from "@/lib/platform/routes";
import { formatUtc, plural } from "@/lib/platform/text/format";
import { sitePolicy } from "@/lib/policy/site";
import { rotateSigningKey } from "@/lib/protocols/oidc/signing-keys";
import { moveToNewestKey, rotateSamlKey } from "@/lib/protocols/saml/keys";
import { toGiveSamlApp } from "@/lib/protocols/saml/our-side";
import { audienceWords, NEEDS_NEW_RECIPE, NEW_NAME_ID, provenanceWords } from "@/lib/web/wording/sso";
import { Command } from "commander";
import { CommandFailure } from "../output";
import { addAppOptions } from "./app-options";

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

  apps
    .command("rotate-signing-key")
    .description("sign ID tokens with the next key from now on")
    .option("--withdraw", "also stop publishing every present key, for when they may have leaked")
    .option("--saml", "make a new SAML key instead; each SAML app stays on its old one until it is moved")
    .action(({ withdraw = false, saml }: { withdraw?: boolean; saml?: boolean }) =>
      withPlatform(async (ctx) => {
        const { kid } = orFail(await (saml ? rotateSamlKey : rotateSigningKey)(ctx, withdraw));
        const said = !saml
          ? `ID tokens are now signed with the key ${kid}.${withdraw ? " The earlier keys are withdrawn." : ""}`
          : withdraw
            ? "The earlier SAML keys are withdrawn. No SAML app takes a sign-in until it has the new certificate, which `apps show` prints."
            : `There is a new SAML key. Give each SAML app its certificate, which \`apps show\` prints, and then run: ${commandLine("apps move-saml-key APP")}`;
        report(apps, { kid }, said);
      }),
    );

  apps
    .command("move-saml-key <app>")
    .description("sign for a SAML app with the newest key from now on")
    .action((id: string) =>
      onApp(id, async (ctx, app) => {
        orFail(await moveToNewestKey(ctx, app.id));
        report(apps, { client_id: app.id }, `${app.name} is on the newest key.`);
      }),
    );
}

async function samlSide(ctx: Context, app: AppWithTeams): Promise<{ json: object; text: string } | undefined> {
  if (!app.samlEntityId) return undefined;
  const { values, advice, lastSent } = await toGiveSamlApp(ctx, app);
  const given = Object.entries(values).map(([label, value]) => `${label}:${value.includes("\n") ? "\n" : " "}${value}`);
  const sent = lastSent ? [`\nLast sent, at ${formatUtc(lastSent.at)}:\n${lastSent.xml}`] : [];
  const keyed = Object.entries(values).map(([label, value]) => [label.toLowerCase().replace(/\W+/g, "_"), value]);
  return {
    json: { saml: { ...Object.fromEntries(keyed), last_sent: lastSent } },
    text: ["\n\nGive the app these.", ...given, ...advice, ...sent].join("\n"),
  };
}

function onApp(idOrName: string, work: (ctx: Context, app: AppWithTeams) => Promise<void>): Promise<void> {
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
async function warnOfNamesakes(ctx: Context, { id, name }: AppWithTeams): Promise<void> {
  if ((await appsNamed(ctx, name)).length > 1)
    console.error(
      `Warning: another app is called ${name} too, so commands need the client id of each. This one's is ${id}.`,
    );
}

async function describe(
  ctx: Context,
  app: AppWithTeams,
): Promise<Record<"client_id" | "name" | "issuer" | "access", string> & Record<string, unknown>> {
  const form = formOf(app);
  return {
    client_id: app.id,
    name: app.name,
    issuer: ctx.config.APP_URL + routes.issuer,
    ...Object.fromEntries(
      APP_SETTINGS.flatMap(([name, { key }]) => (key ? [[key, form[name] === "" ? null : form[name]]] : [])),
    ),
    // These are as they take effect, and not as they were given.
    home: app.homeUrl,
    require_pkce: app.public || app.requiresPkce,
    teams: app.teams.map(({ id, slug }) => ({ id, slug })),
    open_to_everyone: !app.limited,
    access: audienceWords(app, await sitePolicy(ctx)),
  };
}
