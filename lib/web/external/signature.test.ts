import { newSigner, throughProvider } from "@/test/external-provider";
import { plainClient } from "@/test/oidc";
import { newPerson } from "@/test/people";
import { setUpWorld } from "@/test/world";
import { SignJWT, UnsecuredJWT } from "jose";
import { expect, test } from "vitest";
import { checkSignature } from "./signature";

const world = setUpWorld({ APP_URL: "https://sign-in.test" });
const [impostor, another] = [await newSigner("usual"), await newSigner("another", "ES256")];
const withSecret = (secret: string) => (claims) =>
  new SignJWT(claims).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from(secret));

// These providers offer every algorithm, so that next-auth's own check of the header refuses none.
async function verdict(id, quirks) {
  const { claims, trouble } = await throughProvider(id, {
    metadata: { id_token_signing_alg_values_supported: ["RS256", "ES256", "HS256", "none"] },
    said: id === "microsoft-entra-id" ? { tid: "11111111-2222-3333-4444-555555555555" } : {},
    ...quirks,
  });
  return claims ? "accepted" : trouble;
}

test.each([
  ["signed by another key under the provider's key id", impostor.sign],
  ["signed by a key that the provider does not publish", another.sign],
  ["signed with another secret", withSecret("a guess")],
  ["not signed", (claims) => new UnsecuredJWT(claims).encode()],
])("refuses an ID token that is %s", async (_, sign) => {
  for (const id of ["google", "microsoft-entra-id", "oidc"])
    expect([await verdict(id, {}), await verdict(id, { sign })], id).toEqual(["accepted", "provider-failed"]);
});

test("takes any key that the provider publishes, the client's secret, and a Microsoft app's own key", async () => {
  const { sign, jwk } = another;
  expect([
    await verdict("oidc", { sign, keys: () => Response.json({ keys: [impostor.jwk, jwk] }) }),
    await verdict("oidc", { sign: withSecret("secret") }),
    await verdict("microsoft-entra-id", {
      sign,
      keys: (appid) => Response.json({ keys: [appid === "us" ? jwk : impostor.jwk] }),
    }),
  ]).toEqual(["accepted", "accepted", "accepted"]);
});

test("lets nobody in while the keys can't be had, and says that the provider is down", async () => {
  expect(await verdict("oidc", { keys: () => new Response("", { status: 503 }) })).toBe("provider-down");
});

test("takes the ID token of a real provider, which is Sallyport", async () => {
  const app = await plainClient(world);
  const { id_token } = await app.tokensFor(await (await newPerson(world)).signIn());
  const send = (address) => app.call(address.replace("https://sign-in.test/oidc", ""));
  await expect(checkSignature(send, id_token, {})).resolves.toBeUndefined();
});
