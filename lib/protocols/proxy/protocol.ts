import { findApp } from "@/lib/apps/apps";
import type { Context } from "@/lib/platform/context";
import { routes, withQuery } from "@/lib/platform/routes";
import type { OpenRequest, Protocol } from "@/lib/protocols/protocol";
import { heldEntry } from "./entry";
import { proxyHandler } from "./handler";

export const proxy: Protocol = { mountBare: proxyHandler, openRequest };

async function openRequest(ctx: Context, uid: string): Promise<OpenRequest | undefined> {
  const held = await heldEntry(ctx, uid);
  const app = held && (await findApp(ctx, held.appId));
  if (!held || !app) return undefined;
  return {
    app,
    resumeAt: withQuery(routes.proxy(app.id, "enter"), { request: uid }),
    keepsFragment: true,
    answered: held.consumed,
    unsentAt: held.unsentAt ? new Date(held.unsentAt) : undefined,
  };
}
