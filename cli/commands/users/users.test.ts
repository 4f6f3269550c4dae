import { transaction } from "@/lib/platform/context";
import { newKey } from "@/lib/platform/keys/keyring";
import { newToken } from "@/lib/platform/keys/tokens";
import { setMandate } from "@/lib/policy/mandates/mandates";
import { resetPassword } from "@/lib/self-service/password";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { joinByInvitation } from "@/lib/sign-in/sign-up/sign-up";
import { runCommand } from "@/test/command";
import { PASSWORD, enrolledPerson, newPerson, standingOf } from "@/test/people";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";

const secrets = { AUTH_SECRET: newToken(), ENCRYPTION_KEYS: newKey() };
const world = setUpWorld(secrets);

const run = (line: string) => runCommand({ ...secrets, DATABASE_URL: world.url }, line);

test("invites, lists, changes, disables, enables and deletes people", async () => {
  world.wait(Date.now() - world.ctx.clock());
  expect(await run("users invite Kim@example.test typo")).toMatchObject({ exit: 1, ok: false });
  expect(await run("users invite Kim@example.test")).toMatchObject({ exit: 0, invited: ["kim@example.test"] });
  const token = await world.takeToken("kim@example.test", "/invitation");
  ok(await joinByInvitation(world.ctx, token, { name: "", password: PASSWORD }));
  expect((await run("users list KIM")).users).toMatchObject([{ username: "kim", enrolled: false }]);

  expect(await run("users set kim@example.test --name Kim --username kl --email kl@example.test")).toMatchObject({
    email: "kim@example.test",
    pendingEmail: "kl@example.test",
  });
  expect(await world.takeToken("kl@example.test", "/email/confirm")).toBeTruthy();
  await run("users disable kim@example.test");
  expect(await run("users show kim@example.test")).toMatchObject({ name: "Kim", username: "kl", disabled: true });
  expect(await run("users reset-password kim@example.test")).toMatchObject({ exit: 1, code: "user-disabled" });
  await run("users enable kim@example.test");
  await run("users reset-password kim@example.test");
  expect(await world.takeToken("kim@example.test", "/reset-password")).toBeTruthy();
  await run("users delete kim@example.test --yes");
  expect(await run("users show kim@example.test")).toMatchObject({ exit: 1, code: "no-such-user" });
});

test("makes, shows, hands over, frees and deletes a team", async () => {
  const [first, second] = [await newPerson(world), await newPerson(world)];
  const { id, slug } = await run(`teams create Büro --owner ${first.email}`);
  await transaction(world.ctx, (tx) => setMandate(tx, id, "2fa", 0));
  expect(await run(`teams show ${slug}`)).toMatchObject({
    verified: true,
    policy: { required: true },
    members: [{ role: "owner" }],
  });
  expect(await run(`teams remove-member ${slug} ${first.email}`)).toMatchObject({ exit: 1, code: "last-owner" });
  for (const step of [
    `set-owner ${slug} ${second.email}`,
    `remove-member ${slug} ${first.email}`,
    `lift-mandate ${slug}`,
    `verify ${slug} --undo`,
  ])
    expect(await run(`teams ${step}`)).toMatchObject({ exit: 0 });
  expect((await run("teams list")).teams).toMatchObject([{ slug: "buro", verified: false, owners: [second.email] }]);
  expect((await run(`teams show ${slug}`)).policy.required).toBe(false);
  await run(`teams delete ${slug} --yes`);
  expect(await run(`teams show ${slug}`)).toMatchObject({ exit: 1, code: "team-unknown" });
});

test("withdraws an invitation, and says so to whoever takes the address for an account", async () => {
  await run("users invite later@example.test");
  expect((await run("users disable later@example.test")).message).toContain("users uninvite later@example.test");
  expect(await run("users uninvite Later@example.test")).toMatchObject({ withdrawn: 1 });
  const token = await world.takeToken("later@example.test", "/invitation");
  expect(await joinByInvitation(world.ctx, token, { name: "", password: PASSWORD })).toMatchObject({ ok: false });
});

test("stops a leaked password at once with --revoke, and only then", async () => {
  world.wait(Date.now() - world.ctx.clock());
  const person = await newPerson(world);
  await run(`users reset-password ${person.email}`);
  const session = await person.signIn();
  await world.takeMail(person.email);

  await run(`users reset-password ${person.email} --revoke`);
  expect(await standingOf(world, session)).toBe("ended");
  expect(codeOf(await signInWithPassword(world.ctx, person.email, PASSWORD))).toBe("password-wrong");
  ok(await resetPassword(world.ctx, await world.takeToken(person.email, "/reset-password"), "another long passphrase"));
});

test("ends links, invitations and recoveries with --links, and only then", async () => {
  world.wait(Date.now() - world.ctx.clock());
  const person = await enrolledPerson(world);
  await person.startRecovery();
  await run(`users reset-password ${(await newPerson(world)).email}`);
  await run("users invite waiting@example.test");
  const open = () => Promise.all(["link", "invitation", "recovery"].map((table) => world.ctx.db[table].count()));

  await run("users sign-out-all");
  expect(await open()).not.toContain(0);
  await run("users sign-out-all --links");
  expect(await open()).toEqual([0, 0, 0]);
  expect(await world.takeSubjects(person.email)).toContainEqual(expect.stringContaining("was cancelled"));
});
