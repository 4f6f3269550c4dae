import { cookieSpec } from "@/lib/accounts/sessions/cookie";
import { noteRefusal } from "@/lib/apps/refusals";
import type { Context } from "@/lib/platform/context";
import type { SamlKey } from "@/lib/platform/generated/client";
import { stampedContext } from "@/lib/platform/http/stamped-context";
import { pathOf, queryOf } from "@/lib/platform/http/url";
import { limitKey } from "@/lib/platform/limits/client-address";
import type { Platform } from "@/lib/platform/platform";
import { routes, withQuery } from "@/lib/platform/routes";
import { cleanField } from "@/lib/platform/text/typed";
import { admitAppRequest, sessionIn, showProblem } from "@/lib/protocols/browser";
import { type ClientApp, findClientApp } from "@/lib/protocols/client-app";
import type { Handler } from "@/lib/protocols/protocol";
import { sqltag } from "@prisma/client/runtime/client";
import { serialize } from "cookie";
import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { type Answer, answerLogout, answerSignIn } from "./answer";
import { checkRequest } from "./check-request";
import { metadataXml } from "./documents";
import { samlKeys } from "./keys";
import { sendForm } from "./post-form";
import { LONGEST_RELAY_STATE } from "./read-message";
import { heldRequest, holdRequest, type SamlRequest } from "./requests";

export async function handleSaml(
  platform: Platform,
  showPage: Handler,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const ctx = stampedContext(platform, (name) => request.headers[name]);
  try {
    if (pathOf(request) === routes.saml("metadata")) {
      const xml = metadataXml(ctx, await keysToPublish(ctx, queryOf(request).get("app")));
      return void response.writeHead(200, { "Content-Type": "application/xml; charset=utf-8" }).end(xml);
    }
    const { app, answer } = await exchange(ctx, request);
    if ("problem" in answer)
      return await showProblem(request, response, showPage, { reason: answer.problem, app: app?.id });
    for (const { name, options } of answer.signedOut ? [cookieSpec("session-token"), cookieSpec("identity")] : [])
      response.appendHeader("Set-Cookie", serialize(name, "", { ...options, maxAge: 0 }));
    if ("redirect" in answer) response.writeHead(303, { Location: answer.redirect }).end();
    else sendForm(ctx, response, app?.name ?? "", answer.post, answer.fields);
  } catch (err) {
    ctx.log.error({ err }, "could not answer a SAML request");
    await showProblem(request, response, showPage, { reason: "unavailable" });
  }
}

/** Some apps read only the first. That is the app's own, or with none named one that apps are still on. "new" names no app. */
async function keysToPublish(ctx: Context, appId: string | null): Promise<SamlKey[]> {
  return samlKeys(
    ctx,
    await ctx.db.app.findFirst({ where: appId ? { id: cleanField(appId) } : { samlKeyId: { not: null } } }),
  );
}

function samlApp(ctx: Context, id: string | null | undefined): Promise<ClientApp | undefined> {
  return findClientApp(ctx, sqltag`id = ${cleanField(id)} AND "samlEntityId" IS NOT NULL`);
}

const PROBLEMS = { "saml-unknown": "unknown-app", "saml-acs": "redirect-uri" } as const;

async function exchange(ctx: Context, request: IncomingMessage): Promise<{ app?: ClientApp; answer: Answer }> {
  const [path, query, byPost] = [pathOf(request), queryOf(request), request.method === "POST"];
  const sent = byPost ? await text(request) : (request.url ?? "").slice(path.length + 1);
  const session = await sessionIn(ctx, request.headers.cookie);
  // A signed request is some 4 kB, and a whole office sends one each in the morning.
  if (!(await admitAppRequest(ctx, sent, 2000))) return { answer: { problem: "flood" } };
  const answered = async (app: ClientApp, asked: SamlRequest, uid?: string): ReturnType<typeof exchange> => ({
    app,
    answer: await (asked.kind === "logout" ? answerLogout : answerSignIn)({ ctx, app, asked, uid, session }),
  });

  if (path === routes.saml("start")) {
    const app = await samlApp(ctx, query.get("app"));
    if (!app) return { answer: { problem: "unknown-app" } };
    const relayState = query.get("RelayState") ?? undefined;
    if (relayState && relayState.length > LONGEST_RELAY_STATE) return { app, answer: { problem: "faulty" } };
    return answered(app, { kind: "sign-in", appId: app.id, relayState, askedAt: ctx.clock().getTime() });
  }
  if (path === routes.saml("resume")) {
    const uid = query.get("request") ?? "";
    const asked = await heldRequest(ctx, uid);
    const app = await samlApp(ctx, asked?.appId ?? query.get("app"));
    return asked && app ? answered(app, asked, uid) : { app, answer: { problem: "expired" } };
  }

  // A signature costs as much to refuse as to take, so what fails is counted as a wrong password is.
  const checked = await ctx.flood.attempt(`saml:${limitKey(ctx.client.address)}`, () => checkRequest(ctx, sent));
  if ("code" in checked) return { answer: { problem: "flood" } };
  const { app } = checked;
  if (!checked.ok) {
    await noteRefusal(ctx, app?.id, checked.kind, checked.item);
    // Its user means to sign out, and can do that here whatever the app got wrong.
    if (path === routes.saml("slo") && (session || byPost))
      return { answer: { redirect: withQuery(routes.appSignOut, { app: app?.id, notice: "logout-faulty" }) } };
    return {
      app,
      answer: { problem: checked.kind in PROBLEMS ? PROBLEMS[checked.kind as keyof typeof PROBLEMS] : "faulty" },
    };
  }
  if (!byPost || session) return answered(checked.app, checked.asked);
  // A form from another site comes without our cookie, which is SameSite=Lax. The GET that follows has it.
  return {
    answer: {
      redirect: withQuery(routes.saml("resume"), { request: await holdRequest(ctx, checked.asked), app: app?.id }),
    },
  };
}
