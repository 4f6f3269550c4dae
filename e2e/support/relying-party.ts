import { addApp } from "@/lib/apps/apps";
import { expect } from "@playwright/test";
import { once } from "node:events";
import { createServer } from "node:http";
import * as client from "openid-client";

export function discover(product, id: string, secret: string, auth = client.ClientSecretBasic) {
  return client.discovery(new URL(`${product.url}/oidc`), id, undefined, auth(secret), {
    execute: [client.allowInsecureRequests, client.enableNonRepudiationChecks],
  });
}

/** An app on another origin, registered with the product, that speaks to it through openid-client. */
export async function startApp(product, settings = {}) {
  const server = createServer((_, response) => response.end("The app"))
    .listen(0, "127.0.0.1")
    .unref();
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const form = {
    name: "Ledger",
    redirectUris: [`${url}/callback`],
    logoutUris: [`${url}/bye`],
    teamSlugs: [],
    requiresFactor: false,
    ...settings,
  };
  const {
    app: { id },
    secret,
  } = await addApp(await product.core(), form);
  const config = await discover(product, id, secret);

  const app = {
    id,
    url,
    secret,
    config,
    /** Sends the visitor to the provider, and gives what finishes the sign-in once they are back. */
    async begin({ page }, parameters = {}) {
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
      const response = await page.goto(client.buildAuthorizationUrl(config, request).href, { waitUntil: "commit" });
      async function finish(overrides = {}) {
        await expect(page).toHaveURL(new RegExp(`^${url}/callback`));
        return client.authorizationCodeGrant(config, new URL(page.url()), { ...checks, ...overrides });
      }
      return { finish, status: response.status() };
    },
    tokensFor: async (visitor, parameters = {}) => (await app.begin(visitor, parameters)).finish(),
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
