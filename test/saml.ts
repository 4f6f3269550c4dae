import { cookieSpec, sealJwt } from "@/lib/accounts/sessions/cookie";
import { NEW_APP } from "@/lib/apps/app-form";
import { addApp } from "@/lib/apps/apps";
import { refusalsOf } from "@/lib/apps/refusals";
import { pemOf } from "@/lib/apps/saml/settings";
import { sharePlatform } from "@/lib/platform/platform";
import { samlKeys } from "@/lib/protocols/saml/keys";
import { saml } from "@/lib/protocols/saml/protocol";
import { securityHeaders } from "@/server/http/security-headers";
import { requestStamper } from "@/server/http/stamp";
import { SAML } from "@node-saml/node-saml";
import { X509CertificateGenerator } from "@peculiar/x509";
import { KeyObject, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { inflateRawSync } from "node:zlib";
import { onTestFinished } from "vitest";
import { byCommand } from "./actors";
import { formIn } from "./forms";
import { ok } from "./world";

export async function newSamlKey() {
  const algorithm = {
    name: "RSASSA-PKCS1-v1_5",
    hash: "SHA-256",
    modulusLength: 2048,
    publicExponent: Uint8Array.of(1, 0, 1),
  };
  const keys = await crypto.subtle.generateKey(algorithm, true, ["sign", "verify"]);
  const certificate = await X509CertificateGenerator.createSelfSigned({
    name: "CN=app",
    signingAlgorithm: algorithm,
    keys,
  });
  return {
    privateKey: KeyObject.from(keys.privateKey).export({ type: "pkcs8", format: "pem" }),
    publicCert: certificate.toString("pem"),
  };
}

/** node-saml as an app, on its defaults but for `options`, registered by the metadata that it writes. It reads the real clock. */
export async function samlApp(world, settings = {}, options = {}) {
  sharePlatform(world.ctx);
  const [stamp, secure] = [requestStamper(world.ctx.config), securityHeaders(world.ctx, false)];
  const handle = saml.mount(world.ctx, async (request, response) => void response.end(request.url));
  const server = createServer(
    (request, response) => (stamp(request), secure(request, response), handle(request, response)),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());

  const site = world.ctx.config.APP_URL;
  const basics = {
    issuer: `urn:app:${randomUUID()}`,
    callbackUrl: "https://app.test/acs?so=1&a=2",
    entryPoint: `${site}/saml/sso`,
    logoutUrl: `${site}/saml/slo`,
    idpCert: pemOf((await samlKeys(world.ctx))[0].certificate),
    ...options,
  };
  const sp = new SAML(basics);
  const samlMetadata = sp.generateServiceProviderMetadata(null, options.publicCert);
  const { app } = ok(await addApp(byCommand(world.ctx), { ...NEW_APP, name: "Payroll", samlMetadata, ...settings }));

  /** Gives where the answer leads, with the fields of its form or its query, and the XML among them. */
  async function visit(address, session = undefined, form = undefined) {
    const cookie = session ? `${cookieSpec("session-token").name}=${sealJwt({ token: session.token }, 60)}` : "";
    const url = `http://127.0.0.1:${server.address().port}${address.replace(site, "")}`;
    const response = await fetch(url, {
      redirect: "manual",
      headers: { cookie },
      ...(form && { method: "POST", body: new URLSearchParams(form) }),
    });
    const [location, page] = [response.headers.get("location"), await response.text()];
    const { to, fields } = formIn(page) ?? {
      to: location ?? page,
      fields: Object.fromEntries(new URLSearchParams((location ?? page).split("?")[1])),
    };
    const bytes = Buffer.from(fields.SAMLResponse ?? "", "base64");
    return { to, fields, page, xml: String(location && bytes.length > 0 ? inflateRawSync(bytes) : bytes) };
  }
  const like = (changes = {}) => new SAML({ ...basics, ...changes });
  const made = {
    ...app,
    sp,
    like,
    visit,
    samlMetadata,
    address: (changes = {}, relayState = "") => like(changes).getAuthorizeUrlAsync(relayState, undefined, {}),
    ask: async (session, changes = {}) => visit(await made.address(changes), session),
    accept: async ({ fields }, changes = {}) => (await like(changes).validatePostResponseAsync(fields)).profile,
    profileOf: async (session, changes = {}) => made.accept(await made.ask(session, changes)),
    causes: async () => (await refusalsOf(world.ctx, app.id)).map(({ cause }) => cause),
  };
  return made;
}
