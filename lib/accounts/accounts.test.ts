import { after, DAY, HOUR, MINUTE } from "@/lib/platform/clock";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { finishSignUp, requestSignUp } from "@/lib/sign-in/sign-up/sign-up";
import { enrolledPerson, newPerson, PASSWORD } from "@/test/people";
import { codeOf, newEmail, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { hashNewPassword, passwordMatches } from "./passwords/hashes";

const world = setUpWorld();

async function signUpToken(email) {
  ok(await requestSignUp(world.ctx, email));
  return world.takeToken(email, "/signup/finish");
}

test("ignores the letter case and outer spaces of an address", async () => {
  const email = newEmail();
  ok(await requestSignUp(world.ctx, `  ${email.toUpperCase()} `));
  ok(await finishSignUp(world.ctx, await world.takeToken(email, "/signup/finish"), PASSWORD));
  ok(await signInWithPassword(world.ctx, `\t${email.toUpperCase()} `, PASSWORD));
});

test.each([
  "",
  "name",
  "a@b@example.test",
  "a@example.test, b@example.test",
  "a@example.test\nBcc: b",
  `${"a".repeat(250)}@example.test`,
])("refuses the address %j", async (typed) =>
  expect(codeOf(await requestSignUp(world.ctx, typed))).toBe("email-malformed"),
);

test("answers a taken address as it does a free one, and mails it no link", async () => {
  const { email } = await newPerson(world);
  expect(await requestSignUp(world.ctx, email)).toEqual({ ok: true, email });
  const [mail] = await world.takeMail(email);
  expect(mail.subject).toBe("You already have a Sallyport account");
  expect(JSON.stringify(mail)).not.toContain("token");
});

test("sends one address five sign-up mails an hour", async () => {
  const email = newEmail();
  expect(tally(await times(8, () => requestSignUp(world.ctx, email)))).toEqual({ accepted: 5, "too-many-mails": 3 });
  world.wait(HOUR);
  ok(await requestSignUp(world.ctx, email));
});

test("spends a link once, and not on a refused password", async () => {
  const token = await signUpToken(newEmail());
  expect(codeOf(await finishSignUp(world.ctx, token, "short"))).toBe("password-too-short");
  expect(tally(await times(8, () => finishSignUp(world.ctx, token, PASSWORD)))).toEqual({
    accepted: 1,
    "link-dead": 7,
  });
});

test("refuses a link after an hour", async () => {
  const token = await signUpToken(newEmail());
  world.wait(HOUR);
  expect(codeOf(await finishSignUp(world.ctx, token, PASSWORD))).toBe("link-dead");
});

test("lets a second link overwrite no account", async () => {
  const email = newEmail();
  const [first, second] = [await signUpToken(email), await signUpToken(email)];
  ok(await finishSignUp(world.ctx, first, PASSWORD));
  expect(codeOf(await finishSignUp(world.ctx, second, "some other phrase"))).toBe("account-exists");
  ok(await signInWithPassword(world.ctx, email, PASSWORD));
});

test.each([
  ["eleven char", "password-too-short"],
  ["🔑🚪🏰🛡🗝🔒", "password-too-short"],
  ["twelve chars", "accepted"],
  ["correct horse battery staple", "accepted"],
  [`x${"ab".repeat(127)}z`, "accepted"],
  [`xy${"ab".repeat(127)}z`, "password-too-long"],
  ...[
    "qwerty123456",
    "Password1234",
    "password123456",
    "passwordpassword",
    "aaaaaaaaaaaa",
    "123456789012",
    "Football2026!",
    "name@example.test",
    "Sallyport2030",
  ].map((password) => [password, "password-common"]),
])("judges the password %j as %s", async (password, code) => {
  expect(codeOf(await hashNewPassword(world.ctx, password, "name@example.test"))).toBe(code);
});

test("hashes with argon2id, never truncates, and compares in NFC", async () => {
  const long = `caf\u00e9 ${"long phrase ".repeat(8)}`;
  const { passwordHash } = ok(await hashNewPassword(world.ctx, `${long}A`, ""));
  expect(passwordHash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
  expect(await passwordMatches(passwordHash, `${long}B`)).toBe(false);
  expect(await passwordMatches(passwordHash, `${long}A`.normalize("NFD"))).toBe(true);
});

test("caps parallel password guesses alike with and without an account", async () => {
  for (const email of [(await newPerson(world)).email, newEmail()]) {
    const outcomes = await times(25, () => signInWithPassword(world.ctx, email, "a wrong guess"));
    expect(tally(outcomes)).toEqual({ "password-wrong": 10, "password-capped": 15 });
    expect((await signInWithPassword(world.ctx, email, PASSWORD)).until).toEqual(after(world.ctx.clock(), 15 * MINUTE));
  }
});

test("keeps a stranger from locking the owner out of a browser they have signed in with", async () => {
  const person = await enrolledPerson(world);
  const [own, halfway, strangers] = ["own", "halfway", "stranger"].map((browserToken) => world.from({ browserToken }));
  await person.signIn(own);
  await person.enterPassword(halfway);
  await (await newPerson(world)).signIn(strangers);

  await times(10, () => signInWithPassword(strangers, person.email, "a wrong guess"));
  for (const ctx of [strangers, halfway, world.ctx]) {
    expect(codeOf(await signInWithPassword(ctx, person.email, PASSWORD))).toBe("password-capped");
  }
  ok(await signInWithPassword(own, person.email, PASSWORD));
  world.wait(15 * MINUTE);
  ok(await signInWithPassword(world.ctx, person.email, PASSWORD));
});

test("keeps a password good for years", async () => {
  const person = await newPerson(world);
  world.wait(10 * 365 * DAY);
  expect((await person.signIn()).standing).toBe("full");
});
