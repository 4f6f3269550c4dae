import { findApp } from "@/lib/apps/apps";
import { noteRefusal } from "@/lib/apps/refusals";
import { parseConfig } from "@/lib/platform/config/config";
import { newKey } from "@/lib/platform/keys/keyring";
import { hashToken, newToken } from "@/lib/platform/keys/tokens";
import { startHeartbeat } from "@/server/keys/instances";
import { runCommand } from "@/test/command";
import { newTeam } from "@/test/teams";
import { setUpWorld } from "@/test/world";
import { expect, test } from "vitest";

const secrets = { AUTH_SECRET: newToken(), ENCRYPTION_KEYS: newKey() };
const world = setUpWorld(secrets);
const run = (line: string) => runCommand({ ...secrets, DATABASE_URL: world.url }, line);

test("registers an app by flags, changes only what is given, and fills a recipe with a new secret", async () => {
  const { slug } = await newTeam(world);
  const added = await run(
    `apps add --redirect-uri https://a.test/1 Wiki --redirect-uri https://a.test/2 --require-pkce --offline --team ${slug} --group admins=${slug} --group-claim admins:role=admin`,
  );
  const kept = {
    redirect_uris: ["https://a.test/1", "https://a.test/2"],
    offline: true,
    groups: [`admins=${slug}`],
    group_claims: ["admins:role=admin"],
  };
  expect(added).toMatchObject({ ...kept, name: "Wiki", require_pkce: true, open_to_everyone: false });
  const id = added.client_id;
  expect(await run(`apps set ${id} --no-require-pkce --team= --home https://a.test`)).toMatchObject({
    ...kept,
    require_pkce: false,
    open_to_everyone: true,
    home: "https://a.test",
  });

  const secretOf = async () => (await findApp(world.ctx, id)).secretHash;
  expect(await run(`apps recipe ${id} grafanna --new-secret`)).toMatchObject({ exit: 1, code: "recipe-unknown" });
  expect(await secretOf()).toBe(hashToken(added.client_secret));
  const { settings } = await run(`apps recipe ${id} grafana --new-secret`);
  expect(await secretOf()).toBe(hashToken(/client_secret = (\w+)/.exec(settings)[1]));

  await noteRefusal(world.ctx, id, "secret");
  expect((await run(`apps show ${id}`)).refusals).toMatchObject([{ cause: "Its client secret is wrong.", count: 1 }]);
  const confidential = await secretOf();
  await run(`apps set ${id} --public`);
  expect(await run(`apps set ${id} --no-public`)).toMatchObject({ public: false });
  expect(await secretOf()).not.toBe(confidential);
  expect(await run("apps add Phone --public --redirect-uri app.phone:/cb")).not.toHaveProperty("client_secret");
  expect(await run("apps add Nowhere")).toMatchObject({ exit: 2 });
});

test("finds an app by its name, unless two have it", async () => {
  const add = async () => (await run("apps add Board --redirect-uri https://b.test/cb")).client_id;
  const first = await add();
  expect(await run("apps show board")).toMatchObject({ client_id: first });
  expect(await run("apps show CLIENT_ID")).toMatchObject({
    code: "no-such-app",
    message: expect.stringContaining(first),
  });
  const second = await add();
  expect(await run("apps remove Board")).toMatchObject({ exit: 1, code: "app-ambiguous" });
  await run(`apps remove ${first}`);
  expect(await run("apps set Board --offline")).toMatchObject({ client_id: second, offline: true });
});

test("prints the running server's address unless this shell sets another, and warns of that and of a name used twice", async () => {
  const stop = await startHeartbeat({ ...world.ctx, config: parseConfig({ PORT: "3001" }) });
  try {
    const add = (settings) =>
      runCommand({ ...secrets, DATABASE_URL: world.url, ...settings }, "apps add Twice --redirect-uri https://a.test/");
    const [plain, own] = [await add({}), await add({ APP_URL: "https://own.test" })];
    expect([plain.issuer, plain.warnings, own.issuer]).toEqual([
      "http://localhost:3001/oidc",
      [],
      "https://own.test/oidc",
    ]);
    expect(own.warnings).toEqual([
      expect.stringContaining("running server has http://localhost:3001"),
      expect.stringContaining("another app is called Twice"),
    ]);
  } finally {
    await stop();
  }
});

test("prints what to give a SAML app, moves it to a new key, and warns of another NameID", async () => {
  const { saml, client_secret } = await run(
    "apps add Zoom --saml-entity-id zoom.test --saml-acs https://zoom.test/acs",
  );
  expect([saml.entity_id, client_secret]).toEqual(["http://localhost:3000/saml/metadata", undefined]);
  await run("apps rotate-signing-key --saml");
  const between = (await run("apps show Zoom")).saml;
  await run("apps move-saml-key Zoom");
  expect([between.certificate, (await run("apps show Zoom")).saml.certificate]).toEqual([
    saml.certificate,
    between.certificate_of_the_new_key,
  ]);
  expect(String((await run("apps set Zoom --saml-preset slack")).warnings)).toContain("take its users for strangers");
  expect(await run("apps set Zoom --saml-metadata package.json")).toMatchObject({ exit: 1, code: "saml-unusable" });
});

test("names what a first try on one computer gets wrong, and who keeps an app's team", async () => {
  await run("teams create Staff --managed");
  const added = await run("apps add Local --proxy http://localhost:8000 --team staff");
  expect(added.access).toContain("staff (managed by the operators)");
  expect((await run("apps recipe Local nginx")).missing.join()).toContain("it is sent Sallyport's cookies");
  expect((await run("doctor")).checks.find(({ name }) => name === "proxy")).toMatchObject({
    status: "warning",
    detail: expect.stringContaining("An app is behind a proxy"),
  });
  expect((await run("apps add Payroll --saml-metadata https://a.test/metadata")).message).toMatch(
    /^https:\/\/a\.test\/metadata: .*download it first/,
  );
});
