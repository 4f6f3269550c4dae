import { formOf } from "@/lib/apps/app-form";
import { type AppWithTeams } from "@/lib/apps/apps";
import { APP_SETTINGS } from "@/lib/apps/settings";
import type { Context } from "@/lib/platform/context";
import { routes } from "@/lib/platform/routes";
import { formatUtc } from "@/lib/platform/text/format";
import { sitePolicy } from "@/lib/policy/site";
import { toGiveSamlApp } from "@/lib/protocols/saml/our-side";
import { audienceWords } from "@/lib/web/wording/sso";

export async function describe(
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

export async function samlSide(ctx: Context, app: AppWithTeams): Promise<{ json: object; text: string } | undefined> {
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
