import { sweepPeppers } from "@/lib/accounts/passwords/peppers";
import { setOperator } from "@/lib/operator/role";
import { liftDutyToEnrol, setDisabled } from "@/lib/operator/users";
import { transaction } from "@/lib/platform/context";
import { mandatesOf } from "@/lib/policy/mandates/mandates";
import { confirmKey, offerKey } from "@/lib/self-service/enrolment";
import { requestPasswordReset, resetPassword } from "@/lib/self-service/password";
import { findSession } from "@/lib/sign-in/current-session";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { confirmOwnAddress } from "@/lib/sign-in/password/unconfirmed-address";
import { byCommand } from "@/test/actors";
import { filesOf, signInResult } from "@/test/imports";
import { newPerson } from "@/test/people";
import { phoneCode, stepOf } from "@/test/phone";
import { dump } from "@/test/sql";
import { codeOf, newEmail, ok, setUpWorld } from "@/test/world";
import { hashSync } from "bcryptjs";
import { expect, test } from "vitest";
import { checkRows } from "./check-rows";
import { importUsers } from "./import-users";
import { completeUsers } from "./insert-users";
import { planUsers } from "./plan-users";
import { readFiles } from "./read-files";

const world = setUpWorld();
const [PASSWORD, KEY, OTHER_KEY] = ["old password", "JBSWY3DPEHPK3PXP", "KRSXG5CTMVRXEZLU"];
const hash = hashSync(PASSWORD, 4);
const run = (rows, options = {}) => importUsers(world.ctx, filesOf(rows), options);
const userAt = (email) => world.ctx.db.user.findUnique({ where: { email } });

test.each([
  [{ status: "Suspended" }, "account-disabled"],
  [{ status: "active" }, "full"],
  [{ is_active: "f" }, "account-disabled"],
  [{ active: null }, "account-disabled"],
  [{ login_enabled: false }, "account-disabled"],
  [{ state: "Ohio" }, "full"],
  [{ enabled: true, banned: 0 }, "full"],
  [{ locked_at: "1/5/26 9:00" }, "account-disabled"],
  [{ banned_until: "2030-01-01 14:00:00+01" }, "account-disabled"],
  [{ banned_until: "2030-01-01 13:00:00+01" }, "full"],
  [{ deleted_at: "2029-01-01" }, "password-wrong"],
  [{ email_verified: null }, "address-unconfirmed"],
  [{ totp: KEY, mfa_enabled: "FALSE" }, "full"],
  [{ totp: KEY, mfa_enabled: "" }, "pending"],
])("gives someone with %j the result %s", async (state, result) => {
  const email = newEmail();
  ok(await run([{ email, hash, ...state }]));
  expect(await signInResult(world, email, PASSWORD)).toBe(result);
});

test.each([
  ["raw", "Hello, Raw Key", "JBSWY3DPFQQFEYLXEBFWK6I"],
  ["hex", "48656c6c6f21deadbeef", KEY],
  ["base32", "JbSwY3dPeHpK3pXp", KEY],
])("reads a key as %s when told to", async (keyEncoding, totp, key) => {
  const email = newEmail();
  ok(await run([{ email, hash, totp }], { keyEncoding }));
  expect(await signInResult(world, email, PASSWORD, key)).toBe("challenged");
});

test("takes no unrelated column for a key's period or for another source", async () => {
  const email = newEmail();
  ok(await run([{ email, hash, totp: KEY, interval: 12, step: 10, realm: "staff" }]));
  expect(await signInResult(world, email, PASSWORD, KEY)).toBe("challenged");
});

test.each([
  [{}, { deleted: true }, "password-wrong", "account-disabled"],
  [{}, { email_verified: false }, "address-unconfirmed", "address-unconfirmed"],
  [{ mfa_enabled: false }, { totp: KEY }, "full", "pending"],
])("joins %j with a second file's %j: %s in one run, %s in two", async (first, second, ...results) => {
  const emails = [newEmail(), newEmail()];
  const [together, apart] = emails.map((email) => [[{ email, hash, ...first }], [{ email, ...second }]]);
  ok(await importUsers(world.ctx, filesOf(...together)));
  for (const rows of apart) ok(await run(rows));
  expect(await Promise.all(emails.map((email) => signInResult(world, email, PASSWORD)))).toEqual(results);
});

test("names whoever has no password, and on the operator's word lets them set one by mail, which skips no code", async () => {
  const email = newEmail();
  const rows = [{ email, totp: KEY }];
  expect((await run(rows)).problems).toMatchObject([
    { cause: `${email} has no password hash.`, mend: expect.stringContaining("--passwords-by-mail") },
  ]);
  expect(await run(rows, { passwordsByMail: true })).toMatchObject({ passwordByMail: [email] });
  expect([await world.takeMail(email), await signInResult(world, email, "")]).toEqual([[], "password-wrong"]);
  ok(await requestPasswordReset(world.ctx, email));
  ok(await resetPassword(world.ctx, await world.takeToken(email, "/reset-password"), "a different phrase"));
  expect(await signInResult(world, email, "a different phrase", KEY)).toBe("challenged");
});

test("holds whoever lost their factor at set-up until they enrol, or an operator lifts that for good", async () => {
  const [enrols, cannot] = [newEmail(), newEmail()];
  const rows = [enrols, cannot].map((email) => ({ email, hash, two_factor_enabled: true }));
  expect(await run(rows, { mustEnrol: true })).toMatchObject({ mustEnrol: [enrols, cannot] });

  const session = await findSession(world.ctx, ok(await signInWithPassword(world.ctx, enrols, PASSWORD)).token);
  expect(session.standing).toBe("must-enrol");
  const { manualKey } = ok(await offerKey(world.ctx, session));
  ok(await confirmKey(world.ctx, session, phoneCode(manualKey, stepOf(world.ctx.clock())), {}));
  expect(await mandatesOf(world.ctx, session.user.id)).toEqual([]);

  ok(await liftDutyToEnrol(byCommand(world.ctx), (await userAt(cannot)).id));
  expect(await run(rows)).toMatchObject({ completed: 0 });
  expect(await signInResult(world, cannot, PASSWORD)).toBe("full");
});

test("adds a later file's keys once, and only to accounts that have not signed in", async () => {
  const [waiting, early, { email: own }] = [newEmail(), newEmail(), await newPerson(world)];
  ok(
    await run(
      [waiting, early].map((email) => ({ email, hash, mfa_enabled: email === waiting })),
      { mustEnrol: true },
    ),
  );
  expect(await signInResult(world, early, PASSWORD)).toBe("full");
  const keys = [waiting, early, own].map((email) => ({ email, totp: KEY }));
  expect(await run(keys)).toMatchObject({ created: 0, keysAdded: 1, leftWithoutFactor: [early, own] });
  expect(await run(keys)).toMatchObject({ completed: 0 });
  expect(await run([{ email: waiting, totp: OTHER_KEY }])).toMatchObject({ keysAdded: 1 });
  expect(await userAt(waiting)).toMatchObject({ mustEnrolSince: null });
  const results = [
    signInResult(world, waiting, PASSWORD, KEY),
    signInResult(world, waiting, PASSWORD, OTHER_KEY),
    signInResult(world, early, PASSWORD),
  ];
  expect(await Promise.all(results)).toEqual(["challenged", "challenged", "full"]);
});

test("adds nothing to an account that signs in between the plan and the write", async () => {
  const email = newEmail();
  ok(await run([{ email, hash }]));
  const { users } = checkRows((await readFiles(filesOf([{ email, totp: KEY }]), new Date(), {})).rows);
  const { completions } = await transaction(world.ctx, (tx) => planUsers(tx, users, {}));
  await signInResult(world, email, PASSWORD);
  expect([completions.length, await transaction(world.ctx, (tx) => completeUsers(tx, completions))]).toEqual([1, []]);
});

test.each([
  ["an operator has enabled the account", (id) => setDisabled(byCommand(world.ctx), id, false)],
  ["the account has been made an operator", (id) => setOperator(byCommand(world.ctx), id, true)],
])("disables by a later file, but not again once %s", async (_, enable) => {
  const email = newEmail();
  ok(await run([{ email, hash }]));
  ok(await run([{ email, blocked: true }]));
  const { id, disabledAt } = await userAt(email);
  ok(await enable(id));
  expect([disabledAt, (await run([{ email, blocked: true }])).leftEnabled]).toEqual([world.ctx.clock(), [email]]);
});

test("confirms an address only for whoever has both the link and the password", async () => {
  const [here, elsewhere] = [world.from({ browserToken: "one" }), world.from({ browserToken: "another" })];
  async function asked() {
    const email = newEmail();
    ok(await run([{ email, hash, email_verified: false }]));
    expect(codeOf(await signInWithPassword(here, email, "a wrong password"))).toBe("password-wrong");
    expect(codeOf(await signInWithPassword(here, email, PASSWORD))).toBe("address-unconfirmed");
    const [{ action }, ...more] = await world.takeMail(email);
    expect(more).toEqual([]);
    const { token, browser: mark } = Object.fromEntries(new URL(action.url).searchParams);
    return { email, confirm: async (ctx, password) => codeOf(await confirmOwnAddress(ctx, token, { mark, password })) };
  }
  const [first, second, reset] = [await asked(), await asked(), await asked()];
  expect([
    await first.confirm(elsewhere, ""),
    await first.confirm(elsewhere, PASSWORD),
    await second.confirm(here, ""),
    await second.confirm(here, ""),
  ]).toEqual(["own-password-wrong", "accepted", "accepted", "link-dead"]);
  expect(await signInResult(world, first.email, PASSWORD)).toBe("full");

  ok(await requestPasswordReset(world.ctx, reset.email));
  ok(await resetPassword(world.ctx, await world.takeToken(reset.email, "/reset-password"), "a different phrase"));
  expect(await signInResult(world, reset.email, "a different phrase")).toBe("full");
});

test("keeps a pepper encrypted, and only until the last hash that needs it is replaced", async () => {
  const email = newEmail();
  ok(await run([{ email, hash: hashSync(`${PASSWORD}black pepper`, 4) }], { secret: "black pepper" }));
  await sweepPeppers(world.ctx);
  expect(await dump(world.url)).not.toMatch(/black pepper|626c61636b20706570706572/);
  expect(await signInResult(world, email, PASSWORD)).toBe("full");
  await sweepPeppers(world.ctx);
  expect([await world.ctx.db.pepper.count(), await signInResult(world, email, PASSWORD)]).toEqual([0, "full"]);
});
