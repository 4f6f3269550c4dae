import { findApp } from "@/lib/apps/apps";
import { consumeRecord } from "@/lib/apps/records";
import type { Context } from "@/lib/platform/context";
import { queryOf } from "@/lib/platform/http/url";
import { appHostRoutes, routes, withQuery } from "@/lib/platform/routes";
import { admitAppRequest, sessionIn } from "@/lib/protocols/browser";
import type { SsoProblem } from "@/lib/protocols/protocol";
import type { IncomingMessage } from "node:http";
import { entry, heldEntry, holdEntry, issueCode } from "./entry";
import { type Reply, redirectTo } from "./reply";

/** On Sallyport's own host, where the browser has its session. Whoever may enter goes straight back, and sees no page. */
export async function answerEnter(ctx: Context, appId: string, request: IncomingMessage): Promise<Reply> {
  const query = queryOf(request);
  const here = (path: string): Reply => redirectTo(ctx.config.APP_URL + path);
  const problem = (reason: SsoProblem): Reply => here(withQuery(routes.appProblem, { reason, app: appId }));
  const app = await findApp(ctx, appId);
  if (!app?.proxyOrigin) return problem("unknown-app");

  const uid = query.get("request");
  const to = Buffer.from(query.get("to") ?? "", "base64url").toString("latin1");
  const asked = uid ? await heldEntry(ctx, uid) : entry.safeParse({ appId, binding: query.get("binding"), to }).data;
  if (asked?.appId !== appId) return problem("expired");

  const session = await sessionIn(ctx, request.headers.cookie);
  // Whoever sent a form is to hear that it did not arrive.
  const unsentAt = query.has("unsent") ? ctx.clock().getTime() : undefined;
  const code = !unsentAt && (await issueCode(ctx, app, session, asked));
  if (code && uid) await consumeRecord(ctx, "ProxyEntry", uid);
  if (code) return redirectTo(app.proxyOrigin + withQuery(appHostRoutes.callback, { code }));

  if ((unsentAt || !session) && !(await admitAppRequest(ctx, request.url))) return problem("flood");
  return here(routes.appRequest(uid ?? (await holdEntry(ctx, { ...asked, unsentAt })), appId));
}
