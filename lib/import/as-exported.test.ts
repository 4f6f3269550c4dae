import { setOwnName } from "@/lib/self-service/account";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { newEmail } from "@/test/addresses";
import { csvOf, filesOf, signInResult } from "@/test/imports";
import { plainClient } from "@/test/oidc";
import { newPerson, sessionsIn } from "@/test/people";
import { ok, setUpWorld } from "@/test/world";
import { hashSync } from "bcryptjs";
import { pbkdf2Sync } from "node:crypto";
import { expect, test } from "vitest";
import { importUsers } from "./import-users";

const world = setUpWorld();
const run = (content, options = {}) => importUsers(world.ctx, filesOf(content), options);
const userAt = (email) => world.ctx.db.user.findUnique({ where: { email } });
const [BCRYPT, KEY] = [hashSync("old password", 4), "IFBEGRDFMZTWQSKKJNGG23TPOBIVEU2U"];
const DJANGO = `pbkdf2_sha256$1000$salt$${pbkdf2Sync("old password", "salt", 1000, 32, "sha256").toString("base64")}`;

test("knows an account again after it has moved, unless the source has given its address to another", async () => {
  const [email, moved] = [newEmail(), newEmail()];
  const dump = (pk) => [{ model: "auth.user", pk, fields: { email, password: DJANGO } }];
  const { id } = ok(await run(dump(71))) && (await userAt(email));
  await world.ctx.db.user.update({ where: { id }, data: { email: moved } });
  for (const again of [dump(71), csvOf({ email, hash: BCRYPT })])
    expect(await run(again)).toMatchObject({ created: 0, existing: 1 });
  expect(await run(dump(72))).toMatchObject({ created: 1 });
});

test("knows an account that was here before the file, after it has moved", async () => {
  const person = await newPerson(world);
  const { email } = person;
  const dump = (pk) => [{ model: "auth.user", pk, fields: { email, password: DJANGO } }];
  ok(await run(dump(81)));
  await person.moveTo(newEmail());
  expect([await run(dump(81)), await run(dump(82))]).toMatchObject([{ existing: 1 }, { created: 1 }]);
});

test("takes no list of addresses for Clerk's where the file has a column for the one", async () => {
  const email = newEmail();
  expect(await run([{ email, email_addresses: [email], hash: BCRYPT }])).toMatchObject({ created: 1 });
});

test("imports nothing from a code page until it is named, and then gives apps the parts of the name", async () => {
  const email = newEmail();
  const bytes = Buffer.from(csvOf({ email, first_name: "René", last_name: "Roy", hash: BCRYPT }), "latin1");
  expect((await run(bytes)).problems).toMatchObject([{ row: 2, cause: expect.stringContaining("--encoding") }]);
  ok(await run(bytes, { encoding: "windows-1252" }));
  const session = await sessionsIn(world)(await signInWithPassword(world.ctx, email, "old password"));
  const app = await plainClient(world);
  const claims = async () => (await app.tokensFor(session, { scope: "openid profile" })).claims;
  expect(await claims()).toMatchObject({ name: "René Roy", given_name: "René", family_name: "Roy" });
  ok(await setOwnName(world.ctx, session, "R. Royer"));
  expect(await claims()).not.toHaveProperty("family_name");
});

test.each([
  ["ACTIVE", false],
  ["SUSPENDED", true],
])("goes by Okta's status %s where `activated` is empty", async (status, disabled) => {
  const email = newEmail();
  ok(await run([{ status, activated: null, profile: { login: email, email } }], { passwordsByMail: true }));
  expect(Boolean((await userAt(email)).disabledAt)).toBe(disabled);
});

test.each([
  ["docs.upload", { file_hash: "9f86d081884c7d659a2feaa0c55ad015" }, true],
  ["mail.server", { password: "hunter2" }, true],
  ["docs.userupload", { file_hash: "9f86d081884c7d659a2feaa0c55ad015" }, true],
  ["accounts.smtpserver", { password: "hunter2" }, true],
  ["fcm_django.fcmdevice", { user: 1, registration_id: "9f86d081884c7d659a2feaa0c55ad015", active: true }, true],
  ["inventory.device", { name: "Printer" }, true],
  ["phones.smsdevice", { user: 1, confirmed: true }, false],
  ["accounts.smsdevice", { user: 1, number: "555" }, false],
  ["accounts.usersecurity", { user: 1, secret: KEY }, false],
  ["shop.device", { user: 1, seed: KEY }, false],
  ["shop.profile", { seed: KEY }, false],
  ["shop.customer", { otp_secret: KEY }, false],
])("searches a Django dump's %s for keys only if it may be a user's", async (model, fields, imports) => {
  const dump = [
    { model: "auth.user", pk: 1, fields: { email: newEmail(), password: DJANGO } },
    { model, pk: 1, fields },
  ];
  expect((await run(dump)).ok).toBe(imports);
});

test.each([
  [
    "Django's hashes with a key in hex",
    (email) => ({ email, password: DJANGO, key: Buffer.from("ABCDefghIJKLmnopQRST").toString("hex") }),
  ],
  ["Django's hashes with a key in base32", (email) => ({ email, password: DJANGO, key: KEY })],
  [
    "Clerk's list of addresses",
    (email) => ({ email_addresses: `${email}|second@example.test`, password_digest: BCRYPT, totp_secret: KEY }),
  ],
])("reads %s", async (_, row) => {
  const email = newEmail();
  ok(await run(csvOf(row(email))));
  expect(await signInResult(world, email, "old password", KEY)).toBe("challenged");
});

test("blames a short row on its length, and takes one that only leaves out empty cells", async () => {
  const header = "email,name,password_hash,totp_secret,team\n";
  expect((await run(`${header}${newEmail()},${BCRYPT},${KEY}\n`)).problems[0].cause).toMatch(
    /^It has 3 cells, and the header 5\./,
  );
  ok(await run(`${header}${newEmail()},Ann,${BCRYPT}\n`));
});

test.each([
  ["email,password_hash,name,totp_secret", `${BCRYPT},${KEY}`],
  ["email,name,password_hash", BCRYPT],
])("takes no key or hash for a name, in a short row under %s", async (header, cells) => {
  const { problems } = await run(`${header}\n${newEmail()},${cells}\n`, { passwordsByMail: true });
  expect(problems).toMatchObject([{ row: 2, cause: expect.stringMatching(/^It has \d cells, .* for a name/) }]);
});
