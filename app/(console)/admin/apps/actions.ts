"use server";

import type { AppForm } from "@/lib/apps/app-form";
import { addApp, removeApp, renewSecret, updateApp } from "@/lib/apps/apps";
import { fillRecipe } from "@/lib/apps/recipes/recipes";
import type { Context } from "@/lib/platform/context";
import type { App } from "@/lib/platform/generated/client";
import { routes } from "@/lib/platform/routes";
import { words } from "@/lib/platform/text/typed";
import { sitePolicy } from "@/lib/policy/site";
import { rotateSigningKey } from "@/lib/protocols/oidc/signing-keys";
import {
  changedValues,
  conclude,
  explain,
  field,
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

export async function registerApp(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const outcome = await addApp(ctx, readAppForm(form));
  if (!outcome.ok) return explain(outcome, changedValues(form));
  const { app, secret } = outcome;
  if (!secret) redirect(arriving(routes.adminApp(app.id), "app-registered"));
  refresh();
  const link = { label: "Its settings to paste", href: routes.adminApp(app.id) };
  return revealed(clientSecret(ctx, app, secret), { text: audienceWords(app, await sitePolicy(ctx)), link });
}

export async function saveApp(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  return saved(await updateApp(ctx, field(form, "app"), readAppForm(form)), changedValues(form));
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
  await rotateSigningKey(ctx, false);
  redirect(arriving(routes.adminApps, "key-rotated"));
}

function clientSecret({ config }: Context, { id }: App, value: string): NewSecret {
  return {
    heading: "New client secret",
    label: "Client secret",
    value,
    beside: { Issuer: config.APP_URL + routes.issuer, "Client id": id },
  };
}

function readAppForm(form: FormData): AppForm {
  const text = (name: string): string => field(form, name).trim();
  const list = (name: string, between: RegExp): string[] => text(name).split(between).filter(Boolean);
  const lines = (name: string): string[] => list(name, /\s*\n\s*/);
  return {
    name: text("name"),
    homeUrl: text("homeUrl"),
    proxyOrigin: text("proxyOrigin"),
    backchannelLogoutUri: text("backchannelLogoutUri"),
    redirectUris: list("redirectUris", /\s+/),
    logoutUris: list("logoutUris", /\s+/),
    teamSlugs: words(text("teams")),
    groups: lines("groups"),
    claims: lines("claims"),
    groupClaims: lines("groupClaims"),
    requiresFactor: form.has("requiresFactor"),
    public: form.has("public"),
    requiresPkce: form.has("requiresPkce"),
    offline: form.has("offline"),
    allowsHttp: form.has("allowsHttp"),
  };
}
