"use server";

import type { AppForm } from "@/lib/apps/app-form";
import { formOf, NEW_APP } from "@/lib/apps/app-form";
import { addApp, appsNamed, findApp, removeApp, renewSecret, updateApp } from "@/lib/apps/apps";
import { isRadius } from "@/lib/apps/radius";
import { fillRecipe } from "@/lib/apps/recipes/recipes";
import type { Context } from "@/lib/platform/context";
import type { App } from "@/lib/platform/generated/client";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { decodeText } from "@/lib/platform/text/decode";
import { sitePolicy } from "@/lib/policy/site";
import { rotateSigningKey } from "@/lib/protocols/oidc/signing-keys";
import { moveToNewestKey, rotateSamlKey } from "@/lib/protocols/saml/keys";
import { saveEdit } from "@/lib/web/forms/edit";
import {
  changedValues,
  conclude,
  explain,
  field,
  fileField,
  revealed,
  saved,
  type FormState,
  type NewSecret,
} from "@/lib/web/forms/forms";
import { requireOperatorStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { audienceWords } from "@/lib/web/wording/sso";
import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { readApp, valuesOf } from "./app-values";

export async function registerApp(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const described = { ...NEW_APP, ...readApp(changedValues(form)), ...(await uploaded(form)) };
  const outcome = (await isNameTaken(ctx, described)) ? refused("app-name-taken") : await addApp(ctx, described);
  if (!outcome.ok) return explain(outcome, changedValues(form));
  const { app, secret } = outcome;
  if (!secret) redirect(arriving(routes.adminApp(app.id), "app-registered"));
  refresh();
  const link = { label: "Its settings to paste", href: routes.adminApp(app.id) };
  return revealed(clientSecret(ctx, app, secret), { text: audienceWords(app, await sitePolicy(ctx)), link });
}

export async function saveApp(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const app = await findApp(ctx, field(form, "app"));
  if (!app) return explain(refused("no-such-app"));
  return saveEdit(form, valuesOf(formOf(app)), async ({ changed, typed }) => {
    const change = { ...readApp(changed), ...(await uploaded(form)) };
    return saved(
      (await isNameTaken(ctx, change, app.id)) ? refused("app-name-taken") : await updateApp(ctx, app.id, change),
      typed,
    );
  });
}

export async function renewAppSecret(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const outcome = await renewSecret(ctx, field(form, "app"));
  if (!outcome.ok) return explain(outcome);
  const { app, secret } = outcome;
  const recipe = fillRecipe(ctx.config, app, field(form, "recipe"), { secret });
  const shown = clientSecret(ctx, app, secret);
  return revealed(recipe.ok ? { ...shown, beside: { [`Settings for ${recipe.title}`]: recipe.settings } } : shown);
}

export async function deleteApp(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  return conclude(await removeApp(ctx, field(form, "app")), arriving(routes.adminApps, "app-removed"));
}

export async function rotateKeyOfProvider(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  return conclude(await rotateSigningKey(ctx, false), arriving(routes.adminApps, "key-rotated"));
}

export async function rotateKeyForSaml(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  return conclude(await rotateSamlKey(ctx, false), arriving(routes.adminApps, "saml-key-made"));
}

export async function moveSamlApp(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  return conclude(
    await moveToNewestKey(ctx, field(form, "app")),
    arriving(routes.adminApp(encodeURIComponent(field(form, "app"))), "saved"),
  );
}

async function uploaded(form: FormData): Promise<Partial<AppForm>> {
  const bytes = await fileField(form, "metadataFile");
  return bytes.length > 0 ? { samlMetadata: decodeText(bytes) ?? "" } : {};
}

function clientSecret({ config }: Context, app: App, value: string): NewSecret {
  if (isRadius(app)) return { heading: "New shared secret", label: "Shared secret", value };
  return {
    heading: "New client secret",
    label: "Client secret",
    value,
    beside: { Issuer: config.APP_URL + routes.issuer, "Client id": app.id },
  };
}

async function isNameTaken(ctx: Context, { name }: Partial<AppForm>, ownId?: string): Promise<boolean> {
  return name !== undefined && (await appsNamed(ctx, name)).some(({ id }) => id !== ownId);
}
