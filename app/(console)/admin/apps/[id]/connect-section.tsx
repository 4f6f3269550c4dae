import { renewAppSecret } from "@/app/(console)/admin/apps/actions";
import { Notice } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { Confirm } from "@/components/forms/confirm";
import { Field, Select } from "@/components/forms/fields";
import { Copyable } from "@/components/forms/secret-panel";
import { type AppWithTeams, hasSecret } from "@/lib/apps/apps";
import { speaksOidc } from "@/lib/apps/oidc";
import { fillRecipe, recipesFor, SECRET_PLACEHOLDER, USUAL_UPSTREAM } from "@/lib/apps/recipes/recipes";
import type { Context } from "@/lib/platform/context";
import { english } from "@/lib/platform/language/translator";
import { routes } from "@/lib/platform/routes";
import { queryParameter } from "@/lib/web/request/request";
import { plainWords } from "@/lib/web/wording";
import { provenanceWords } from "@/lib/web/wording/sso";
import type { ReactNode } from "react";

/** What to paste into the app or its proxy: the bare values, or the recipe that the address names. */
export async function ConnectSection({ ctx, app }: { ctx: Context; app: AppWithTeams }): Promise<ReactNode> {
  const kinds = Object.fromEntries([
    ...(speaksOidc(app) ? [["", "Any app"] as const] : []),
    ...Object.entries(recipesFor(app)).map(([kind, { title }]) => [kind, title] as const),
  ]);
  const kind = (await queryParameter("recipe")) ?? Object.keys(kinds)[0] ?? "";
  const upstream = (await queryParameter("upstream")) ?? USUAL_UPSTREAM;
  const recipe = fillRecipe(ctx.config, app, kind, { upstream });
  return (
    <Section title="Connect it">
      {Object.keys(kinds).length > 1 && (
        <form className="filters">
          <Select name="recipe" label="Settings for" options={kinds} defaultValue={kind} />
          {app.proxyOrigin && (
            <Field name="upstream" label="The app listens at" autoComplete="off" defaultValue={upstream} />
          )}
          <button className="button">Show</button>
        </form>
      )}
      {recipe.ok ? (
        <>
          <p>
            {recipe.notes} <span className="muted">{provenanceWords(recipe)}</span>
          </p>
          {recipe.missing.length > 0 && (
            <Notice tone="warning">
              {recipe.missing.map((sentence) => (
                <p key={sentence}>{sentence}</p>
              ))}
            </Notice>
          )}
          <Copyable words={english.patterns("copy")} label={`Settings for ${recipe.title}`} value={recipe.settings} />
        </>
      ) : kind ? (
        <Notice tone="danger">{plainWords(recipe)}</Notice>
      ) : (
        <>
          <Copyable words={english.patterns("copy")} label="Issuer" value={ctx.config.APP_URL + routes.issuer} />
          <Copyable words={english.patterns("copy")} label="Client id" value={app.id} />
        </>
      )}
      {hasSecret(app) && (
        <Confirm
          action={renewAppSecret}
          hidden={{ app: app.id, recipe: kind }}
          label="New client secret"
          confirm="Replace the secret"
        >
          The present secret can’t be shown again. The new one is
          {recipe.ok && recipe.settings.includes(SECRET_PLACEHOLDER) && ", filled into these settings"}. Nobody can sign
          in to {app.name} until it has it.
        </Confirm>
      )}
    </Section>
  );
}
