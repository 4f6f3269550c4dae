import { savePepper } from "@/lib/accounts/passwords/peppers";
import { keepDraft } from "@/lib/accounts/sessions/drafts";
import { NEW_APP } from "@/lib/apps/app-form";
import { addApp } from "@/lib/apps/apps";
import { saveRecord } from "@/lib/apps/records";
import { parseConfig } from "@/lib/platform/config/config";
import { contextFor, transaction } from "@/lib/platform/context";
import { createKeyring, newKey } from "@/lib/platform/keys/keyring";
import { newToken } from "@/lib/platform/keys/tokens";
import { signingKeys } from "@/lib/protocols/oidc/signing-keys";
import { samlKeys } from "@/lib/protocols/saml/keys";
import { fileReview } from "@/lib/recovery/reviews/reviews";
import { offerKey } from "@/lib/self-service/enrolment";
import { keepUpload } from "@/lib/sources/sheet/uploads";
import { addWebhook } from "@/lib/webhooks/webhooks";
import { byCommand } from "@/test/actors";
import { newDatabase } from "@/test/database";
import { enrolledPerson } from "@/test/people";
import { sql } from "@/test/sql";
import { newEmail, ok, setUpWorld } from "@/test/world";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { openPlatform } from "../open-platform";
import { createTeardown, withTeardown } from "../teardown";
import { startHeartbeat, unreadiness } from "./instances";
import { rotateKeys } from "./rotate";
import { sealedColumns } from "./sealed-columns";
import { readKeys } from "./source";

const folder = mkdtempSync(path.join(tmpdir(), "keys-"));
afterAll(() => rmSync(folder, { recursive: true }));
const [file, oldKey] = [path.join(folder, "keys"), newKey()];
writeFileSync(file, `${oldKey}\r\n`);
const world = setUpWorld({ ENCRYPTION_KEYS: "", ENCRYPTION_KEYS_FILE: file });

test("lists every sealed column of the schema", () => {
  const models = [...readFileSync("prisma/schema.prisma", "utf8").matchAll(/model (\w+) \{([^}]*)\}/g)];
  const inSchema = models.flatMap(([, table, body]) =>
    [...body.matchAll(/^ +(sealed\w+) /gm)].map(([, column]) => `${table}.${column}`),
  );
  expect(sealedColumns.map(({ table, column }) => `${table}.${column}`).sort()).toEqual(inSchema.sort());
});

test("reads keys from a command, and says so when it fails or prints something else", () => {
  const from = (script) => () =>
    readKeys(parseConfig({ ENCRYPTION_KEYS_COMMAND: `"${process.execPath}" -e "${script}"` }));
  expect(from(`console.log('${oldKey}')`)()).toEqual([oldKey]);
  expect(from("process.exit(3)")).toThrow("exit code 3");
  expect(from("")).toThrow("must hold 32-byte encryption keys");
});

test("reads any secret from a file, but not from an empty or missing one, nor from two places", () => {
  const [secret, empty] = [path.join(folder, "secret"), path.join(folder, "empty")];
  writeFileSync(secret, "\uFEFFredis://:password@localhost\r\n");
  writeFileSync(empty, "\n");
  expect(parseConfig({ REDIS_URL_FILE: secret }).REDIS_URL).toBe("redis://:password@localhost");
  expect(() => parseConfig({ DATABASE_URL_FILE: empty })).toThrow("DATABASE_URL_FILE names a file that is empty");
  expect(() => parseConfig({ AUTH_SECRET_FILE: `${empty}-not` })).toThrow("can't be read");
  expect(() => parseConfig({ REDIS_URL: "redis://localhost", REDIS_URL_FILE: secret })).toThrow("both set");
});

test("refuses to open a database with a key that is not its own", async () => {
  const config = parseConfig({ DATABASE_URL: world.url, AUTH_SECRET: newToken(), ENCRYPTION_KEYS: newKey() });
  await expect(withTeardown((teardown) => openPlatform(config, teardown))).rejects.toThrow("missing or wrong");
});

test("waits for every instance to have the new key, resumes after a fault, and leaves nothing under the old one", async () => {
  const person = await enrolledPerson(world);
  ok(await offerKey(world.ctx, await person.signIn()));
  ok(await addWebhook(byCommand(world.ctx), { url: "https://hook.test/", types: [], allowsHttp: false }));
  ok(
    await addApp(byCommand(world.ctx), {
      ...NEW_APP,
      name: "VPN",
      radiusAddresses: ["10.0.0.1"],
      samlPreset: "aws-console",
    }),
  );
  await samlKeys(world.ctx);
  ok(await keepUpload(byCommand(world.ctx), { source: "staff", fileName: "staff.csv", bytes: Buffer.from("email") }));
  ok(
    await fileReview(world.ctx, await person.enterPassword(), {
      contactEmail: newEmail(),
      statement: "Lost.",
      document: Buffer.from("%PDF-1.7"),
    }),
  );
  await saveRecord(world.ctx, "AccessToken", "token", { scope: "openid" }, 600);
  await signingKeys(world.ctx);
  await transaction(world.ctx, (tx) => savePepper(tx, "id", "black pepper"));
  await keepDraft(world.ctx, person.id, { emails: "a@example.test" });

  const teardown = createTeardown();
  onTestFinished(teardown.run);
  const withKeys = (keys) =>
    openPlatform(parseConfig({ DATABASE_URL: world.url, AUTH_SECRET: newToken(), ENCRYPTION_KEYS: keys }), teardown, {
      recordKey: false,
    });
  const stopStubborn = await startHeartbeat(await withKeys(oldKey));
  teardown.add(await startHeartbeat(world.ctx));

  const key = newKey();
  writeFileSync(file, `${key}\n${oldKey}\n`);
  const command = contextFor(await withKeys(`${key},${oldKey}`));
  await expect(rotateKeys(command, () => {})).rejects.toThrow("not yet first in 1 running instance");
  await stopStubborn();
  await expect(rotateKeys(command, () => JSON.parse("a fault"))).rejects.toThrow(SyntaxError);
  await expect(withKeys(key)).rejects.toThrow("missing or wrong");
  expect(await rotateKeys(command, () => {})).toMatchObject({ retired: createKeyring([oldKey]).ids });

  const { keyring } = await withKeys(key);
  for (const { table, id, column, other = "''", owner } of sealedColumns) {
    const rows = await sql(
      world.url,
      `SELECT "${id}" AS id, "${column}" AS value, ${other} AS other FROM "${table}" t`,
    );
    expect(rows.length, table).toBeGreaterThan(0);
    for (const row of rows) keyring.open(row.value, owner(row.id, row.other));
  }
  await person.signIn();
});

test("an instance that a rotation could not reach reads the new key when it meets it, and is not ready while it can't", async () => {
  const teardown = createTeardown();
  onTestFinished(teardown.run);
  const [url, first, second] = [await newDatabase(), newKey(), newKey()];
  const open = (keys) =>
    openPlatform(parseConfig({ DATABASE_URL: url, AUTH_SECRET: newToken(), ...keys }), teardown, { recordKey: false });
  writeFileSync(file, first);
  const [away, stubborn] = [await open({ ENCRYPTION_KEYS_FILE: file }), await open({ ENCRYPTION_KEYS: first })];

  writeFileSync(file, `${second}\n${first}`);
  const command = contextFor(await open({ ENCRYPTION_KEYS_FILE: file }));
  await rotateKeys(command, () => {});
  expect(`${away.keyring.open(command.keyring.seal(Buffer.from("a key"), "owner"), "owner")}`).toBe("a key");
  expect([await unreadiness(away), await unreadiness(stubborn)]).toEqual([undefined, "encryption key missing"]);
});
