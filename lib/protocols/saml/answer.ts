import { asSession } from "@/lib/accounts/lock";
import { endSession } from "@/lib/accounts/sessions/sessions";
import { accessTo } from "@/lib/apps/access-facts";
import { consumeRecord } from "@/lib/apps/records";
import { noteRefusal } from "@/lib/apps/refusals";
import { presetOf } from "@/lib/apps/saml/presets";
import { endpointOf } from "@/lib/apps/saml/settings";
import type { Tree } from "@/lib/apps/saml/xml";
import { aboutApp, recordEvent } from "@/lib/platform/audit/events";
import type { Context } from "@/lib/platform/context";
import { accepted, refused } from "@/lib/platform/outcome";
import { routes, withQuery } from "@/lib/platform/routes";
import type { ClientApp } from "@/lib/protocols/client-app";
import { sidOf } from "@/lib/protocols/oidc/logout";
import type { SsoProblem } from "@/lib/protocols/protocol";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { deflateRawSync } from "node:zlib";
import { acsOf } from "./check-request";
import { contextOf } from "./context";
import { assertionOf, type Failure, responseXml } from "./documents";
import { samlKeys } from "./keys";
import { keepLastSent } from "./our-side";
import { demandOf, holdRequest, type SamlRequest } from "./requests";
import { RSA_SHA256, signElement, signQuery } from "./signatures";

export type Answer =
  | { problem: SsoProblem }
  | { redirect: string; signedOut?: boolean }
  | { post: string; fields: Record<string, string | undefined>; signedOut?: boolean };

export interface Exchange {
  ctx: Context;
  app: ClientApp;
  asked: SamlRequest;
  /** Set if it has been waiting under this id. */
  uid?: string;
  session?: CurrentSession;
}

export async function answerSignIn({ ctx, app, asked, uid, session }: Exchange): Promise<Answer> {
  // The operator may have taken it away while the request waited.
  const acs = acsOf(app, asked.acs);
  if (!acs) return { problem: "redirect-uri" };

  const send = async (body: Tree | Failure): Promise<Answer> => {
    const [[key], xml] = [await samlKeys(ctx, app), responseXml(ctx, asked, acs, body)];
    // A passive request comes from every visitor of some apps, and would push out what the operator is looking for.
    if (body !== "NoPassive") await keepLastSent(ctx, app, xml);
    const inner = typeof body === "string" ? xml : signElement(ctx, key, xml, "/*/*[3]");
    return {
      post: acs,
      fields: { SAMLResponse: base64(signElement(ctx, key, inner, "/*")), RelayState: asked.relayState },
    };
  };

  const access = await accessTo(ctx, app, session, demandOf(asked));
  if (!access.ok || !session) {
    if (asked.isPassive) return send(!access.ok && access.code === "not-in-team" ? "RequestDenied" : "NoPassive");
    return { redirect: routes.appRequest(uid ?? (await holdRequest(ctx, asked)), app.id) };
  }
  const context = contextOf(session, asked.context, presetOf(app).mfa);
  if (!context) {
    await noteRefusal(ctx, app.id, "saml-context", asked.context?.classes.join(" "));
    return send("NoAuthnContext");
  }
  const recorded = await asSession(ctx, session, async (tx, user) => {
    if (uid && !(await consumeRecord(tx, "SamlRequest", uid))) return refused("answered");
    await recordEvent(tx, user, "app.signed-in", aboutApp(app));
    return accepted();
  });
  if (!recorded.ok) return { problem: "expired" };
  return send(assertionOf(ctx, { ...asked, acs }, { app, session, attributes: access.attributes, context }));
}

/** Only the app and this browser know the session's index, so a request that has it is not another site's trick. Any other is asked about. */
export async function answerLogout({ ctx, app, asked, uid, session }: Exchange): Promise<Answer> {
  if (session && !asked.sessionIndexes?.includes(sidOf(app, session)))
    return { redirect: withQuery(routes.appSignOut, { app: app.id, saml: uid ?? (await holdRequest(ctx, asked)) }) };
  if (session) await endSession(ctx, session);
  const signedOut = Boolean(session);
  if (!app.samlLogoutUri) return { redirect: withQuery(routes.login, { notice: "signed-out" }), signedOut };

  const [{ mark, url }, [key]] = [endpointOf(app.samlLogoutUri), await samlKeys(ctx, app)];
  const [xml, RelayState] = [responseXml(ctx, asked, url), asked.relayState];
  if (mark === "POST")
    return { post: url, fields: { SAMLResponse: base64(signElement(ctx, key, xml, "/*")), RelayState }, signedOut };
  const query = withQuery("", {
    SAMLResponse: deflateRawSync(xml).toString("base64"),
    RelayState,
    SigAlg: RSA_SHA256,
  }).slice(1);
  const signature = encodeURIComponent(signQuery(ctx, key, query));
  return { redirect: `${new URL(url).href}${url.includes("?") ? "&" : "?"}${query}&Signature=${signature}`, signedOut };
}

function base64(xml: string): string {
  return Buffer.from(xml).toString("base64");
}
