import type { RefusalKind } from "@/lib/apps/refusals";
import { endpointOf } from "@/lib/apps/saml/settings";
import { attributeOf, BY_POST, isNamed, isTrue, select, textOf } from "@/lib/apps/saml/xml";
import type { Context } from "@/lib/platform/context";
import { routes } from "@/lib/platform/routes";
import { cleanField } from "@/lib/platform/text/typed";
import { type ClientApp, findClientApp } from "@/lib/protocols/client-app";
import { sqltag } from "@prisma/client/runtime/client";
import { type Message, readMessage } from "./read-message";
import type { SamlRequest } from "./requests";
import { isQuerySigned, signedRoot } from "./signatures";

export type Checked =
  | { ok: true; app: ClientApp; asked: SamlRequest }
  | { ok: false; app?: ClientApp; kind: Extract<RefusalKind, `saml-${string}`>; item?: string };

/** Either of our addresses takes either kind of request, since some apps have a field for only one. */
export async function checkRequest(ctx: Context, sent: string): Promise<Checked> {
  const message = readMessage(sent);
  if (!message.ok) return { ok: false, kind: "saml-faulty", item: message.item };
  const issuer = cleanField(textOf(select(message.root, "saml:Issuer")[0]));
  const app = await findClientApp(ctx, sqltag`"samlEntityId" = ${issuer}`);
  if (!app) return { ok: false, kind: "saml-unknown", item: issuer };
  const faulty = (item: string): Checked => ({ ok: false, app, kind: "saml-faulty", item });

  const isLogout = isNamed(message.root, "samlp:LogoutRequest");
  if (!isLogout && !isNamed(message.root, "samlp:AuthnRequest"))
    return faulty("it asks for neither a sign-in nor a logout");
  const isSigned = Boolean(message.querySignature ?? select(message.root, "ds:Signature")[0]);
  const root = isSigned && app.samlCertificates.length > 0 ? verified(message, app.samlCertificates) : message.root;
  if (!root)
    return { ok: false, app, kind: "saml-signature", item: "has a signature that does not fit its certificate" };
  if (!isSigned && !isLogout && app.samlRequiresSigned)
    return { ok: false, app, kind: "saml-signature", item: "is not signed, and has to be" };

  const [id, destination] = [attributeOf(root, "ID"), attributeOf(root, "Destination")];
  if (attributeOf(root, "Version") !== "2.0" || !/^[!-~]{1,256}$/.test(id))
    return faulty("it needs an ID, and version 2.0");
  const ours = [routes.saml("sso"), routes.saml("slo")].map((path) => ctx.config.APP_URL + path);
  if (destination && !ours.includes(destination.split("?")[0] ?? "")) return faulty(`it is meant for ${destination}`);
  const common = { appId: app.id, id, relayState: message.relayState, askedAt: ctx.clock().getTime() };
  if (isLogout)
    return {
      ok: true,
      app,
      asked: { ...common, kind: "logout", sessionIndexes: select(root, "samlp:SessionIndex").map(textOf) },
    };

  if (!["", BY_POST].includes(attributeOf(root, "ProtocolBinding")))
    return faulty("it wants its response by another binding than POST");
  const [url, index] = [
    attributeOf(root, "AssertionConsumerServiceURL"),
    attributeOf(root, "AssertionConsumerServiceIndex"),
  ];
  const acs = acsOf(app, url, index);
  if (!acs) return { ok: false, app, kind: "saml-acs", item: url || `the index ${index}` };
  const [context] = select(root, "samlp:RequestedAuthnContext");
  const classes = context ? select(context, "saml:AuthnContextClassRef").map(textOf).filter(Boolean) : [];
  return {
    ok: true,
    app,
    asked: {
      ...common,
      kind: "sign-in",
      acs,
      forceAuthn: isTrue(root, "ForceAuthn"),
      isPassive: isTrue(root, "IsPassive"),
      nameIdFormat: attributeOf(select(root, "samlp:NameIDPolicy")[0], "Format"),
      context: classes.length > 0 ? { classes, comparison: attributeOf(context, "Comparison") } : undefined,
    },
  };
}

function verified({ xml, root, querySignature }: Message, certificates: string[]): Element | undefined {
  if (!querySignature) return signedRoot(xml, root, certificates);
  return isQuerySigned(querySignature, certificates) ? root : undefined;
}

/** Only ever one that is registered. An index means the default unless the app's addresses have indexes. */
export function acsOf({ samlAcs }: ClientApp, url?: string, index?: string): string | undefined {
  const endpoints = samlAcs.map(endpointOf);
  if (url) return endpoints.find((endpoint) => endpoint.url === url)?.url;
  return (index && endpoints.some(({ mark }) => mark) ? endpoints.find(({ mark }) => mark === index) : endpoints[0])
    ?.url;
}
