import { findApp } from "@/lib/apps/apps";
import { findRecord } from "@/lib/apps/records";
import type { Context } from "@/lib/platform/context";
import { routes, withQuery } from "@/lib/platform/routes";
import { parseEmail } from "@/lib/platform/text/email";
import type { OpenRequest, Protocol } from "@/lib/protocols/protocol";
import { z } from "zod";
import { oidcHandler } from "./handler";

export const oidc: Protocol = {
  mount(platform, showPage) {
    const handle = oidcHandler(platform, showPage);
    return (request, response) =>
      request.url?.startsWith(`${routes.issuer}/`) ? handle(request, response) : undefined;
  },
  openRequest,
};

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
