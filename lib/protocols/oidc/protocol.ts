import { findApp } from "@/lib/apps/apps";
import { findRecord } from "@/lib/apps/records";
import type { Context } from "@/lib/platform/context";
import { pathOf } from "@/lib/platform/http/url";
import { routes, withQuery } from "@/lib/platform/routes";
import { parseEmail } from "@/lib/platform/text/email";
import type { OpenRequest, Protocol } from "@/lib/protocols/protocol";
import { z } from "zod";
import { openDeviceRequest } from "./device-requests";
import { oidcHandler } from "./handler";

/** RFC 8414 puts this before the issuer's path, and the library has it after. */
const METADATA = "/.well-known/oauth-authorization-server";

export const oidc: Protocol = {
  mount(platform, showPage) {
    const handle = oidcHandler(platform, showPage);
    return (request, response) => {
      if (pathOf(request) === METADATA + routes.issuer) request.url = routes.issuer + METADATA;
      return request.url?.startsWith(`${routes.issuer}/`) ? handle(request, response) : undefined;
    };
  },
  openRequest: async (ctx, uid) => (await openRequest(ctx, uid)) ?? openForDevice(ctx, uid),
};

async function openForDevice(ctx: Context, uid: string): Promise<OpenRequest | undefined> {
  const request = await openDeviceRequest(ctx, uid);
  return (
    request && { app: request.app, freshness: request, resumeAt: withQuery(routes.confirmDevice, { request: uid }) }
  );
}

const freshness = z.object({ askedAt: z.number(), maxAgeSeconds: z.number().optional() });

async function openRequest(ctx: Context, uid: string): Promise<OpenRequest | undefined> {
  const { params, prompt } = (await findRecord(ctx, "Interaction", uid)) ?? {};
  const app = params && (await findApp(ctx, String(params.client_id)));
  if (!app) return undefined;
  const [hint, asked] = [parseEmail(String(params.login_hint ?? "")), freshness.parse(prompt?.details)];
  return {
    app,
    freshness: asked,
    loginHint: hint.ok ? hint.email : undefined,
    chooseSince: String(params.prompt).split(" ").includes("select_account") ? new Date(asked.askedAt) : undefined,
    // In another browser than the one that began it, this is all that says which app to lead back to.
    resumeAt: withQuery(`${routes.issuer}/auth/${uid}`, { app: app.id }),
  };
}
