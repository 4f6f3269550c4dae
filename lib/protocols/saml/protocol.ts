import { findApp } from "@/lib/apps/apps";
import type { Context } from "@/lib/platform/context";
import { pathOf } from "@/lib/platform/http/url";
import { routes, withQuery } from "@/lib/platform/routes";
import type { OpenRequest, Protocol } from "@/lib/protocols/protocol";
import { demandOf, heldRequest } from "./requests";

const PATHS = (["metadata", "sso", "slo", "start", "resume"] as const).map(routes.saml);

export const saml: Protocol = {
  // Its packages are loaded at its first use.
  mount: (platform, showPage) => (request, response) =>
    PATHS.includes(pathOf(request))
      ? import("./handler").then(({ handleSaml }) => handleSaml(platform, showPage, request, response))
      : undefined,
  openRequest,
};

async function openRequest(ctx: Context, uid: string): Promise<OpenRequest | undefined> {
  const held = await heldRequest(ctx, uid);
  const app = held?.kind === "sign-in" && (await findApp(ctx, held.appId));
  if (!held || !app) return undefined;
  return { app, ...demandOf(held), resumeAt: withQuery(routes.saml("resume"), { request: uid, app: app.id }) };
}
