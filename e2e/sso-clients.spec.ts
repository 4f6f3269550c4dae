import { rotateSigningKey } from "@/lib/protocols/oidc/signing-keys";
import { byCommand } from "@/test/actors";
import * as client from "openid-client";
import { expect, test } from "./support/fixtures";
import { discover, errorOf, startApp } from "./support/relying-party";
import { seedKey, seedTeam } from "./support/teams";

test("rotates its signing key while serving, to one that apps already have", async ({ product, unseen }) => {
  const [user, app] = [await (await unseen()).signedIn(), await startApp(product)];
  const kidOf = ({ id_token }) => JSON.parse(Buffer.from(id_token.split(".")[0], "base64url")).kid;
  const published = async () => (await (await fetch(`${product.url}/oidc/jwks`)).json()).keys;
  const [before, known] = [kidOf(await app.tokensFor(user)), await published()];
  expect(known.flatMap(Object.keys)).not.toContain("d");

  const { kid } = JSON.parse((await product.command(["apps", "rotate-signing-key", "--json"])).stdout);
  expect([kidOf(await app.tokensFor(user)), kid === before]).toEqual([kid, false]);
  expect((await published()).map((key) => key.kid)).toContain(before);
  await rotateSigningKey(byCommand(await product.core()), true);
  expect((await published()).filter((key) => [before, kid].includes(key.kid))).toEqual([]);
});

test("exchanges an API key for a token with no more than its scopes, allowlist and life", async ({
  product,
  unseen,
}) => {
  const team = await seedTeam(product, { owner: await (await unseen()).exists() });
  const clientFor = async (terms) => {
    const key = await seedKey(product, team, terms);
    const [{ accountId }] = await product.sql('SELECT "accountId" FROM "ApiKey" WHERE hint = $1', [key.slice(0, 9)]);
    return { key, accountId, config: await discover(product, accountId, key) };
  };
  const statusWith = async ({ access_token }, method = "GET") =>
    (
      await fetch(`${product.url}/api/v1/policy`, {
        method,
        headers: { Authorization: `Bearer ${access_token}` },
        body: method === "GET" ? null : "{}",
      })
    ).status;
  const [reader, writer, far] = [
    await clientFor({}),
    await clientFor({ scopes: ["read", "write"] }),
    await clientFor({ allowlist: "192.0.2.1" }),
  ];

  const [whole, narrowed] = [
    await client.clientCredentialsGrant(writer.config),
    await client.clientCredentialsGrant(writer.config, { scope: "read" }),
  ];
  expect(whole).toMatchObject({ scope: "read write", expires_in: 600 });
  expect([await statusWith(whole, "PATCH"), await statusWith(narrowed), await statusWith(narrowed, "PATCH")]).toEqual([
    200, 200, 403,
  ]);
  expect(await errorOf(client.clientCredentialsGrant(reader.config, { scope: "write" }))).toBe("invalid_scope");
  expect(await errorOf(client.clientCredentialsGrant(far.config))).toBe("invalid_client");
  expect(await errorOf(client.clientCredentialsGrant(await discover(product, writer.accountId, reader.key)))).toBe(
    "invalid_client",
  );

  const app = await startApp(product);
  expect(await errorOf(client.clientCredentialsGrant(app.config))).not.toBe("none");
  expect(await statusWith(await app.tokensFor(await (await unseen()).signedIn()))).toBe(401);
  await product.sql(`UPDATE "ServiceAccount" SET allowlist = '{192.0.2.1/32}' WHERE id = $1`, [writer.accountId]);
  expect(await statusWith(whole)).toBe(403);
  await product.sql('DELETE FROM "ApiKey" WHERE "accountId" = $1', [writer.accountId]);
  expect(await statusWith(whole)).toBe(401);
});

test("registers, changes and removes an app in the console", async ({ visit, product }) => {
  const operator = await (await visit()).signedIn({ operator: true });
  const team = await seedTeam(product, { owner: operator });
  // Which tests have used this product before differs from run to run, and their apps are in the list too.
  const name = `Wiki of ${team.slug}`;
  await operator.page.goto("/admin/apps");
  await operator.submit({ name, redirectUris: "wiki.example.test/callback" }, /^Register/);
  await expect(operator.alert).toContainText("must be a whole https address");
  await operator.submit({ redirectUris: "https://wiki.example.test/callback" }, /^Register/);
  await expect(operator.page.getByRole("group", { name: "New client secret" })).toContainText(
    "Open to everyone who signs up",
  );
  await operator.look("admin-apps");
  await operator.follow(name);
  const id = operator.page.url().split("/").at(-1);
  await fetch(`${product.url}/oidc/auth?client_id=${id}&response_type=code&redirect_uri=https://wiki.example.test/<b>`);
  await operator.page.getByLabel("Settings for").selectOption("Grafana");
  await operator.page.getByRole("button", { name: "Show" }).click();
  await operator.sees("It sent the redirect URI https://wiki.example.test/<b>, which is not registered");
  expect(product.run.output).toContain("https://wiki.example.test/<b>, which is not registered");
  await operator.look("admin-app");
  await operator.confirm("New client secret", "Replace the secret");
  await operator.sees(/client_secret = [0-9a-f]{64}/);
  await operator.submit({ teams: team.slug, groups: `admins=${team.slug}`, groupClaims: "admins:role=admin" }, "Save");
  await operator.sees(`Only for members of: ${team.slug}`);
  await expect(operator.page.getByLabel("Claims by group")).toHaveValue("admins:role=admin");
  await operator.confirm("Remove app", "Remove it for good");
  await expect(operator.page.getByRole("link", { name })).toHaveCount(0);
});
