import { parseConfig } from "@/lib/platform/config/config";
import { identityFromClaims } from "@/lib/sign-in/external/claims";
import { WITH_PROVIDER } from "@/test/external-identities";
import { throughProvider } from "@/test/external-provider";
import { expect, test } from "vitest";

const [TENANT, OTHER_TENANT] = ["11111111-2222-3333-4444-555555555555", "99999999-2222-3333-4444-555555555555"];

async function visit(id, said, settings = {}) {
  const { config, claims } = await throughProvider(id, { said, settings });
  if (!claims) return "no claims";
  const read = identityFromClaims(config, id, claims, Date.now());
  return read.ok
    ? `${read.who.issuer} ${read.who.subject} ${read.who.emailVerified ? read.who.email : "unverified"}${read.who.fresh ? " fresh" : ""}`
    : read.code;
}

const now = () => Math.floor(Date.now() / 1000);
const [GOOGLE, MICROSOFT] = ["https://accounts.google.com 7", `https://login.microsoftonline.com/${TENANT}/v2.0 7`];
const work = { email: "Z@example.test", email_verified: true };

test.each([
  ["google", { email: "z@gmail.com", email_verified: true, auth_time: now() - 600 }, {}, `${GOOGLE} z@gmail.com`],
  ["google", work, {}, `${GOOGLE} unverified`],
  ["google", { ...work, hd: "example.test" }, { AUTH_GOOGLE_DOMAINS: "Example.test" }, `${GOOGLE} z@example.test`],
  ["google", work, { AUTH_GOOGLE_DOMAINS: "example.test" }, "provider-outside"],
  ["google", { ...work, nonce: "another" }, {}, "no claims"],
  ["google", { ...work, aud: "them" }, {}, "no claims"],
  ["microsoft-entra-id", { ...work, tid: TENANT, auth_time: now() + 3600 }, {}, `${MICROSOFT} unverified fresh`],
  [
    "microsoft-entra-id",
    { ...work, tid: TENANT, xms_edov: true },
    { AUTH_MICROSOFT_TENANT: TENANT },
    `${MICROSOFT} z@example.test`,
  ],
  ["microsoft-entra-id", { ...work, tid: OTHER_TENANT }, { AUTH_MICROSOFT_TENANT: TENANT }, "no claims"],
  ["oidc", { ...work, email_verified: "true" }, {}, "https://id.test 7 z@example.test"],
  ["oidc", { ...work, email_verified: "false" }, {}, "https://id.test 7 unverified"],
  [
    "microsoft-entra-id",
    { tid: TENANT, idp: `https://sts.windows.net/${OTHER_TENANT}/` },
    { AUTH_MICROSOFT_TENANT: TENANT },
    "provider-outside",
  ],
  ["microsoft-entra-id", { tid: TENANT, acct: 1 }, { AUTH_MICROSOFT_TENANT: TENANT }, "provider-outside"],
  [
    "microsoft-entra-id",
    { tid: TENANT, idp: "live.com" },
    { AUTH_MICROSOFT_TENANT: TENANT, AUTH_MICROSOFT_GUESTS: "true" },
    `${MICROSOFT} unverified`,
  ],
  ["github", [{ email: "z@example.test", primary: true, verified: true }], {}, "https://github.com 7 unverified"],
])("takes %s saying %j, under %j, for: %s", async (id, said, settings, expected) => {
  expect(await visit(id, said, settings)).toBe(expected);
});

test.each([
  ["a state that this browser was not given", { answer: { state: "another" } }],
  ["a browser that never asked", { cookie: "" }],
  ["an answer that names another issuer", { answer: { iss: "https://other.test" } }],
  [
    "metadata that names another issuer",
    { metadata: { issuer: "https://other.test" }, said: { iss: "https://other.test" } },
  ],
  ["an ID token of another issuer", { said: { iss: "https://other.test" } }],
  ["an ID token with another nonce", { said: { nonce: "another" } }],
  ["an ID token for another client", { said: { aud: "them" } }],
])("takes nothing from %s", async (_, quirks) => {
  for (const id of ["google", "oidc"]) {
    expect((await throughProvider(id)).claims, id).toMatchObject({ sub: "7" });
    expect((await throughProvider(id, quirks)).claims, id).toBeUndefined();
  }
});

test.each([
  ["google", "openid profile email"],
  ["microsoft-entra-id", "openid profile email"],
  ["oidc", "openid profile email"],
  ["github", "read:user user:email"],
])("asks %s only who the user is, with PKCE, and keeps none of its tokens", async (id, scope) => {
  const { asked, claims } = await throughProvider(id, { said: id === "microsoft-entra-id" ? { tid: TENANT } : {} });
  expect(asked).toMatchObject({ scope, code_challenge_method: "S256" });
  expect(claims.sub).toBe("7");
  expect(JSON.stringify(claims)).not.toMatch(/access-token|eyJ/);
});

test.each([
  [{ AUTH_GITHUB_ID: "us" }, "go together"],
  [{ ...WITH_PROVIDER, AUTH_OIDC_ISSUER: "http://id.test" }, "must be https"],
  [{ AUTH_MICROSOFT_TENANT: "example.test" }, "directory's id"],
])("refuses the settings %j", (settings, cause) => {
  expect(() => parseConfig(settings)).toThrow(cause);
});

test("reads a name that comes only in parts", async () => {
  const { config, claims } = await throughProvider("oidc", { said: { given_name: "Zoë", family_name: "Li" } });
  expect(identityFromClaims(config, "oidc", claims, Date.now()).who).toMatchObject({
    name: "Zoë Li",
    givenName: "Zoë",
    familyName: "Li",
  });
});

test.each([
  ["github", { refusal: { error: "incorrect_client_credentials" } }, "incorrect_client_credentials"],
  [
    "microsoft-entra-id",
    { answer: { error: "invalid_request", error_description: "AADSTS50194: not multi-tenant" } },
    "AUTH_MICROSOFT_TENANT",
  ],
])("logs why %s refused", async (id, quirks, expected) => {
  expect(JSON.stringify((await throughProvider(id, quirks)).logged)).toContain(expected);
});
