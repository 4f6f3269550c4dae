import { makeUsers } from "@/bench/peer/make-users";
import { importUsers } from "@/lib/import/import-users";
import { newDatabase } from "@/test/database";
import { filesOf, signInResult } from "@/test/imports";
import { phoneCode, stepOf } from "@/test/phone";
import { setUpWorld } from "@/test/world";
import { stringify } from "csv-stringify/sync";
import { readFileSync } from "node:fs";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";

const world = setUpWorld();
const PASSWORD = "grüne ﬁsche 7 lanterns";
const SECRET = "a secret, of: better-auth's own 0123456789";

test("signs in users that the real better-auth made, exported with the manual's query", async () => {
  const pool = new pg.Pool({ connectionString: await newDatabase("template0") });
  onTestFinished(() => pool.end());
  const { enrolled, unfinished } = await makeUsers(pool, SECRET, PASSWORD, (key) => phoneCode(key, stepOf(Date.now())));
  const [, query] = /\\copy \((SELECT[^]*?"twoFactor"[^]*?)\) TO/.exec(readFileSync("docs/import-sources.md", "utf8"));
  // As text, which is what psql writes.
  const exported = async (text) =>
    stringify((await pool.query({ text, types: { getTypeParser: () => String } })).rows, { header: true });
  const joined = [await exported(query)];
  const tables = await Promise.all(
    ["twoFactor", "user", "account"].map((table) => exported(`SELECT * FROM "${table}"`)),
  );

  const causeOf = async (options) => (await importUsers(world.ctx, filesOf(...joined), options)).problems[0];
  expect((await causeOf({})).mend).toContain("--source-secret");
  expect((await causeOf({ secret: "another" })).cause).toContain("does not open");
  const counts = { created: 4, withTotp: 1, keyWasOff: 1, disabled: 1, unconfirmed: 1 };
  expect(
    await importUsers(world.ctx, filesOf(...tables), { secret: SECRET, from: "better-auth", dryRun: true }),
  ).toMatchObject(counts);
  expect(await importUsers(world.ctx, filesOf(...joined), { secret: SECRET })).toMatchObject({
    ...counts,
    files: [{ source: "better-auth" }],
  });

  const results = [];
  for (const [name, key] of [["enrolled", enrolled], ["unfinished", unfinished], ["banned"], ["new"]])
    results.push(await signInResult(world, `${name}@example.test`, PASSWORD, key));
  expect(results).toEqual(["challenged", "full", "account-disabled", "address-unconfirmed"]);
});
