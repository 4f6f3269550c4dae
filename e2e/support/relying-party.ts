import { addApp } from "@/lib/apps/apps";
import { byCommand } from "@/test/actors";
import { expect } from "@playwright/test";
import { once } from "node:events";
import { createServer } from "node:http";
import * as client from "openid-client";

export function discover(product, id: string, secret: string, auth = client.ClientSecretBasic) {
  return client.discovery(new URL(`${product.url}/oidc`), id, undefined, auth(secret), {
    execute: [client.allowInsecureRequests, client.enableNonRepudiationChecks],
  });
}

/** For a test whose subject is not the command. */
export async function registerApp(product, settings) {
  const usual = { name: "Ledger", redirectUris: [], logoutUris: [], teamSlugs: [], requiresFactor: false };
  const { app, secret } = await addApp(byCommand(await product.core()), { ...usual, ...settings });
  return { id: app.id, secret };
}

/** An app on another origin, registered with the product, that speaks to it through openid-client. */
export async function startApp(product, settings = {}) {
  const server = createServer((_, response) => response.end("The app"))
    .listen(0, "127.0.0.1")
    .unref();
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const addresses = { redirectUris: [`${url}/callback`], logoutUris: [`${url}/bye`] };
  const { id, secret } = await registerApp(product, { ...addresses, ...settings });
  const config = await discover(product, id, secret);

  const app = {
    id,
    url,
    secret,
    config,
    /** Gives the address that starts a sign-in, and what finishes it from the address that the user comes back to. */
    async prepare(parameters) {
      const checks = {
        pkceCodeVerifier: client.randomPKCECodeVerifier(),
        expectedState: client.randomState(),
        expectedNonce: client.randomNonce(),
      };
      const request = {
        redirect_uri: `${url}/callback`,
        scope: "openid email profile",
        code_challenge: await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
        code_challenge_method: "S256",
        state: checks.expectedState,
        nonce: checks.expectedNonce,
        ...parameters,
      };
      return {
        start: client.buildAuthorizationUrl(config, request).href,
        finishAt: (back, overrides = {}) =>
          client.authorizationCodeGrant(config, new URL(back), { ...checks, ...overrides }),
      };
    },
    /** Sends the visitor to the provider, and gives what finishes the sign-in once they are back. */
    async begin({ page }, parameters = {}) {
      const { start, finishAt } = await app.prepare(parameters);
      const response = await page.goto(start, { waitUntil: "commit" });
      async function finish(overrides = {}) {
        await expect(page).toHaveURL(new RegExp(`^${url}/callback`));
        return finishAt(page.url(), overrides);
      }
      return { finish, status: response.status() };
    },
    /** For a sign-in that needs no page: it only follows the redirects, with the visitor's cookies. */
    async tokensFor({ page }, parameters = {}) {
      const { start, finishAt } = await app.prepare(parameters);
      return finishAt((await page.request.get(start)).url());
    },
    refresh: (tokens) => client.refreshTokenGrant(config, tokens.refresh_token),
    /** Asks with the access token in both ways that an app can. */
    async accepts(tokens) {
      const { active } = await client.tokenIntrospection(config, tokens.access_token);
      expect(
        await client.fetchUserInfo(config, tokens.access_token, client.skipSubjectCheck).then(
          () => true,
          () => false,
        ),
      ).toBe(active);
      return active;
    },
  };
  return app;
}

/** The OAuth error code with which a call fails. */
export const errorOf = (call) =>
  call.then(
    () => "none",
    (error) => error.error ?? error.cause?.[0]?.parameters?.error ?? error.status,
  );
