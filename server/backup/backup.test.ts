import { sealJwt } from "@/lib/accounts/sessions/cookie";
import { NEW_APP } from "@/lib/apps/app-form";
import { addApp } from "@/lib/apps/apps";
import { parseConfig } from "@/lib/platform/config/config";
import { contextFor } from "@/lib/platform/context";
import { newToken } from "@/lib/platform/keys/tokens";
import { rotateSamlKey, samlKeys } from "@/lib/protocols/saml/keys";
import { findSession } from "@/lib/sign-in/current-session";
import { signInByProvider } from "@/lib/sign-in/external/by-provider";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { missingSql } from "@/scripts/schema-diff";
import { surveyDatabase } from "@/server/database/survey";
import { byCommand } from "@/test/actors";
import { runCommand } from "@/test/command";
import { newDatabase } from "@/test/database";
import { newExternalIdentity } from "@/test/external-identities";
import { callApi, oidcClients } from "@/test/format-clients";
import { fixture, knownOf } from "@/test/format-stored";
import { signInResult } from "@/test/imports";
import { phoneCode, stepOf } from "@/test/phone";
import { sql } from "@/test/sql";
import { newTeam } from "@/test/teams";
import { ok, setUpWorld } from "@/test/world";
import { decodeProtectedHeader } from "jose";
import { randomUUID } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { openPlatform } from "../open-platform";
import { createTeardown } from "../teardown";
import { writeBackup } from "./backup";
import { LEFT_OUT, TABLES } from "./format";
import { loadBackup, readBackupHeader } from "./restore";

const world = setUpWorld();
const folder = mkdtempSync(path.join(tmpdir(), "backup-"));
afterAll(() => rmSync(folder, { recursive: true }));
const newFile = () => path.join(folder, randomUUID());
const restore = async (url, file) => loadBackup(await surveyDatabase(url), file, await readBackupHeader(file));

test("brings back every row but sessions and open tokens, and refuses to overwrite", async () => {
  const team = await newTeam(world, 'Odd "name" \\ #end');
  await team.owner.set({ legalName: "Line\u2028separator" });
  await team.owner.lockCodes();
  await team.owner.startRecovery();
  ok(
    await addApp(byCommand(world.ctx), {
      ...NEW_APP,
      name: "VPN",
      radiusAddresses: ["10.0.0.1"],
      samlPreset: "aws-console",
    }),
  );
  await samlKeys(world.ctx);
  ok(await rotateSamlKey(byCommand(world.ctx), false));
  const [file, url] = [newFile(), await newDatabase("template0")];
  await writeBackup(world.ctx.database, file);
  await expect(writeBackup(world.ctx.database, file)).rejects.toThrow("exists already");
  await restore(url, file);
  await expect(restore(url, file)).rejects.toThrow("never overwrites");

  for (const { name } of (await sql(world.url, TABLES)).filter(({ name }) => !name.startsWith("_prisma"))) {
    const rowsIn = (database) => sql(database, `SELECT t::text FROM "${name}" t ORDER BY 1`);
    expect(await rowsIn(url), name).toEqual(LEFT_OUT.includes(name) ? [] : await rowsIn(world.url));
  }
  await sql(url, `INSERT INTO "AuditEvent" (at, type, detail) VALUES (now(), 'the sequence has caught up', '{}')`);
  expect(await missingSql(url)).toBe("");
});

test("leaves nothing behind from a backup that is damaged, cut short or from a later version", async () => {
  const [file, url] = [newFile(), await newDatabase("template0")];
  await writeBackup(world.ctx.database, file);
  const [whole, text] = [readFileSync(file), gunzipSync(readFileSync(file)).toString()];
  for (const [bytes, words] of [
    [whole.subarray(0, -5), "damaged"],
    [gzipSync(text.replace(/#end\n$/, "")), "cut short"],
    [gzipSync(text.replace('"migrations":[', '"migrations":["9_later",')), "newer version"],
    [Buffer.from("a note"), "not a Sallyport backup"],
    // Each is one long line and lacks its end, which a reader that got that far would call damaged.
    ...["", '{"sallyportBackup"'].map((start) => [
      gzipSync(start + "x".repeat(8 * 2 ** 20)).subarray(0, -9),
      /^\S+ is not a Sallyport backup/,
    ]),
  ]) {
    writeFileSync(file, bytes);
    await expect(restore(url, file)).rejects.toThrow(words);
  }
  expect(await sql(url, TABLES)).toEqual([]);
});

// Never remake this file: it stands for what users have stored. A new format gets a file of its own beside it.
test("opens a backup in format 1, migrates it, and signs its user in", async () => {
  const [url, teardown] = [await newDatabase("template0"), createTeardown()];
  onTestFinished(teardown.run);
  await restore(url, "test/fixtures/format-1.backup");
  const config = parseConfig({
    DATABASE_URL: url,
    AUTH_SECRET: newToken(),
    ENCRYPTION_KEYS: Buffer.alloc(32, 1).toString("base64"),
  });
  const ctx = contextFor(await openPlatform(config, teardown));
  const { token } = ok(await signInWithPassword(ctx, "kept@example.test", "old password"));
  ok(
    await passChallenge(ctx, await findSession(ctx, token), {
      kind: "totp",
      value: phoneCode("JBSWY3DPEHPK3PXP", stepOf(Date.now())),
    }),
  );
});

test("restores a backup in format 2 with the keys of its data folder, and all but sessions and open tokens goes on", async () => {
  const [known, teardown] = [knownOf("format-2"), createTeardown()];
  const settings = {
    ...known.settings,
    LOG_LEVEL: "error",
    DATABASE_URL: await newDatabase("template0"),
    DATA_DIR: newFile(),
  };
  onTestFinished(() => teardown.run().finally(vi.useRealTimers));
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(known.madeAt) + 30_000 });
  const keys = fixture("format-2", "data/secrets/encryption-keys");
  expect(await runCommand(settings, `restore test/fixtures/format-2.backup --keys ${keys}`)).toMatchObject({ exit: 0 });
  const ctx = contextFor(await openPlatform(parseConfig(settings), teardown));

  const signIn = (name, password, key) => signInResult({ ctx }, `${name}@example.test`, password, key);
  expect(await signIn("zoe", known.password, known.people.zoe.key)).toBe("challenged");
  expect(await signIn("bcrypt", known.imported.password, known.imported.key)).toBe("challenged");
  expect(await signIn("peppered", known.imported.password)).toBe("full");
  const linked = ok(await signInByProvider(ctx, newExternalIdentity({ subject: "founded" })));
  expect(linked.userId).toBe(known.people.founded.id);
  expect(await callApi(ctx, known.keys.write, "GET /policy")).toMatchObject({ required: true, graceDays: 10 });
  expect(Buffer.from(ctx.brand.current().logo.bytes).toString("base64")).toBe(known.logo);

  const app = (await oidcClients(ctx))(known.apps.sync);
  const { code } = await app.authorize(`sallyport.session-token=${sealJwt(linked, 60)}`);
  const { id_token } = await app.exchange(code);
  expect(decodeProtectedHeader(id_token).kid).toBe(decodeProtectedHeader(known.grants.provider.id_token).kid);
  expect((await app.refresh(known.grants.offlineWithCode)).error).toBe("invalid_grant");
});
