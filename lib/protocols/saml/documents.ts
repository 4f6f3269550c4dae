import { longestSessionSeconds } from "@/lib/accounts/sessions/lifetime";
import type { Attributes } from "@/lib/apps/access";
import { ownClaims } from "@/lib/apps/claims";
import { type Field, NAME_IDS } from "@/lib/apps/saml/presets";
import { attributeFields, nameIdFor } from "@/lib/apps/saml/settings";
import { BY_POST, BY_REDIRECT, SAML_PROTOCOL, type Tree, writeXml } from "@/lib/apps/saml/xml";
import { after, MINUTE, SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { SamlKey } from "@/lib/platform/generated/client";
import { hashToken } from "@/lib/platform/keys/tokens";
import { routes } from "@/lib/platform/routes";
import type { ClientApp } from "@/lib/protocols/client-app";
import { sidOf } from "@/lib/protocols/oidc/logout";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { randomBytes } from "node:crypto";
import { ourEntityId } from "./our-side";
import type { SamlRequest } from "./requests";
import { certificateData } from "./signatures";

// What we write, before it is signed.

/** An assertion is good from this long before it is made, for an app whose clock is behind, until this long after. */
const [SKEW_MS, LIFE_MS] = [2 * MINUTE, 5 * MINUTE];

export function metadataXml({ config }: Context, keys: SamlKey[]): string {
  const at = (name: string, step: "sso" | "slo"): Tree[] =>
    [BY_REDIRECT, BY_POST].map((Binding) => [`md:${name}`, { Binding, Location: config.APP_URL + routes.saml(step) }]);
  return writeXml([
    "md:EntityDescriptor",
    { entityID: ourEntityId(config) },
    [
      "md:IDPSSODescriptor",
      { protocolSupportEnumeration: SAML_PROTOCOL },
      ...keys.map((key): Tree => ["md:KeyDescriptor", { use: "signing" }, ["ds:KeyInfo", {}, certificateData(key)]]),
      ...at("SingleLogoutService", "slo"),
      ...Object.values(NAME_IDS).map((format): Tree => ["md:NameIDFormat", {}, format]),
      ...at("SingleSignOnService", "sso"),
    ],
  ]);
}

function head({ clock }: Context): Record<string, string> {
  return { ID: `_${randomBytes(20).toString("hex")}`, Version: "2.0", IssueInstant: clock().toISOString() };
}

export type Failure = "NoPassive" | "NoAuthnContext" | "RequestDenied";

/** With an assertion, a failure, or for a logout neither. */
export function responseXml(ctx: Context, { kind, id }: SamlRequest, to: string, body?: Tree | Failure): string {
  const code = (name: string, inner: Tree | false = false): Tree => [
    "samlp:StatusCode",
    { Value: `urn:oasis:names:tc:SAML:2.0:status:${name}` },
    inner,
  ];
  return writeXml([
    kind === "logout" ? "samlp:LogoutResponse" : "samlp:Response",
    { ...head(ctx), Destination: to, InResponseTo: id },
    ["saml:Issuer", {}, ourEntityId(ctx.config)],
    ["samlp:Status", {}, typeof body === "string" ? code("Responder", code(body)) : code("Success")],
    typeof body === "object" && body,
  ]);
}

export interface Admission {
  app: ClientApp;
  session: CurrentSession;
  attributes: Attributes;
  context: string;
}

export function assertionOf(ctx: Context, asked: SamlRequest, { app, session, attributes, context }: Admission): Tree {
  const inMs = (milliseconds: number): string => after(ctx.clock(), milliseconds).toISOString();
  const kind = nameIdFor(app, asked.nameIdFormat);
  const sessionIndex = sidOf(app, session);
  const { email, id, username } = attributes;
  const nameId = { email, persistent: id, username, transient: `_${hashToken(sessionIndex).slice(0, 40)}` }[kind];
  const told = attributesOf(app, attributes);
  return [
    "saml:Assertion",
    head(ctx),
    ["saml:Issuer", {}, ourEntityId(ctx.config)],
    [
      "saml:Subject",
      {},
      ["saml:NameID", { Format: NAME_IDS[kind] }, nameId],
      [
        "saml:SubjectConfirmation",
        { Method: "urn:oasis:names:tc:SAML:2.0:cm:bearer" },
        ["saml:SubjectConfirmationData", { InResponseTo: asked.id, Recipient: asked.acs, NotOnOrAfter: inMs(LIFE_MS) }],
      ],
    ],
    [
      "saml:Conditions",
      { NotBefore: inMs(-SKEW_MS), NotOnOrAfter: inMs(LIFE_MS) },
      ["saml:AudienceRestriction", {}, ["saml:Audience", {}, app.samlEntityId ?? ""]],
    ],
    [
      "saml:AuthnStatement",
      {
        AuthnInstant: session.provedAt.toISOString(),
        SessionIndex: sessionIndex,
        // We can't end the app's session, so we ask it to come back this soon, even for someone who stays signed in here.
        SessionNotOnOrAfter: inMs(longestSessionSeconds(ctx.config) * SECOND),
      },
      ["saml:AuthnContext", {}, ["saml:AuthnContextClassRef", {}, context]],
    ],
    told.length > 0 && ["saml:AttributeStatement", {}, ...told],
  ];
}

/** One attribute to a name, with many values. One with none is left out. */
function attributesOf(app: ClientApp, { givenName, familyName, ...attributes }: Attributes): Tree[] {
  const fields: Record<Field, unknown> = { ...attributes, "first-name": givenName, "last-name": familyName };
  const chosen = [...attributeFields(app)].map(([name, field]) => [name, field && fields[field]] as const);
  return [...new Map([...chosen, ...Object.entries(ownClaims(app.claims, attributes.groups))])].flatMap(
    ([Name, value]): Tree[] => {
      const values = [value ?? []].flat().map((each) => (typeof each === "string" ? each : JSON.stringify(each)));
      const NameFormat = `urn:oasis:names:tc:SAML:2.0:attrname-format:${Name.includes(":") ? "uri" : "basic"}`;
      return values.length > 0
        ? [["saml:Attribute", { Name, NameFormat }, ...values.map((text): Tree => ["saml:AttributeValue", {}, text])]]
        : [];
    },
  );
}
