import { findIdentity } from "@/lib/accounts/identities";
import { NO_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { decideAccess } from "@/lib/apps/access";
import { HOUR, MINUTE } from "@/lib/platform/clock";
import { transaction } from "@/lib/platform/context";
import { setMandate } from "@/lib/policy/mandates/mandates";
import { amrOf } from "@/lib/protocols/oidc/authorization";
import { confirmRecovery, requestRecovery } from "@/lib/recovery/by-email";
import { fileReview } from "@/lib/recovery/reviews/reviews";
import { confirmEmailChange, requestEmailChange } from "@/lib/self-service/email";
import { linkIdentity, unlinkIdentity } from "@/lib/self-service/identities";
import { changePassword, requestPasswordReset, resetPassword } from "@/lib/self-service/password";
import { redeemRecovery } from "@/lib/sign-in/recovery/finish";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { stepUp } from "@/lib/sign-in/second-factor/step-up";
import { isRecent } from "@/lib/sign-in/standing";
import { newExternalIdentity, WITH_PROVIDER } from "@/test/external-identities";
import { enrolledPerson, newPerson, sessionsIn, standingOf } from "@/test/people";
import { codeOf, newEmail, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, onTestFinished, test } from "vitest";
import { requestAddressProof, signInByAddressProof } from "./by-mail";
import { signInByProvider } from "./by-provider";
import { reauthenticate } from "./reauthenticate";

const world = setUpWorld(WITH_PROVIDER);
const sessionOf = sessionsIn(world);
const enter = async (who, browser = undefined) => sessionOf(await signInByProvider(world.ctx, who, browser));
const answerOf = (person) => (world.wait(30_000), { kind: "totp", value: person.code() });
const pass = async (person, pending) => sessionOf(await passChallenge(world.ctx, pending, answerOf(person)));

/** Someone with 2FA who has linked a provider, and perhaps has no password. */
async function linkedPerson({ password = true } = {}) {
  const [person, who] = [await enrolledPerson(world), newExternalIdentity()];
  ok(await linkIdentity(world.ctx, await person.signIn(), who));
  if (!password) await person.set({ passwordHash: NO_PASSWORD });
  return { person, who };
}

async function mailedIn(who, email) {
  ok(await requestAddressProof(world.ctx, who, email));
  return signInByAddressProof(world.ctx, who, await world.takeToken(email, "/login/provider/confirm"));
}

test("opens only the challenge for someone who has a factor, under the same budget, and says in amr what was proved", async () => {
  const { person, who } = await linkedPerson();
  const pending = await enter(who);
  expect(pending.standing).toBe("pending");
  expect(amrOf(await pass(person, pending))).toEqual(["otp", "mfa"]);
  await person.lockCodes();
  expect(codeOf(await passChallenge(world.ctx, await enter(who), answerOf(person)))).toBe("locked");
  await person.set({ disabledAt: new Date() });
  expect(codeOf(await signInByProvider(world.ctx, who))).toBe("account-disabled");
});

test("knows an identity by issuer and subject, and never by a matching address", async () => {
  const { person, who } = await linkedPerson();
  const plain = await newPerson(world);
  const others = [
    newExternalIdentity({ email: plain.email }),
    newExternalIdentity({ email: person.email }),
    { ...who, issuer: "https://other.test", emailVerified: false },
  ];
  for (const other of others) expect(codeOf(await signInByProvider(world.ctx, other))).toBe("identity-unknown");
  expect((await enter({ ...who, email: plain.email })).user.id).toBe(person.id);
});

test("makes one account for a verified address, with no password and under the site's mandate", async () => {
  const who = newExternalIdentity({ name: "Zoë" });
  const outcomes = await times(4, () => signInByProvider(world.ctx, who));
  const session = await sessionOf(outcomes.find((outcome) => outcome.ok));
  expect([session.standing, session.name, amrOf(session), await world.takeSubjects(who.email)]).toEqual([
    "full",
    "Zoë",
    [],
    ["Your Sallyport account is ready"],
  ]);
  expect(codeOf(await changePassword(world.ctx, session, "a different phrase"))).toBe("password-by-mail");
  await transaction(world.ctx, (tx) => setMandate(tx, null, "2fa", 0));
  onTestFinished(() => transaction(world.ctx, (tx) => setMandate(tx, null, "2fa", null)));
  expect((await enter(who)).standing).toBe("must-enrol");
});

test("makes an account for an unverified address only by our own link, once, and under the rules of sign-up", async () => {
  const who = newExternalIdentity({ emailVerified: false });
  expect(codeOf(await signInByProvider(world.ctx, who))).toBe("identity-unknown");
  const rule = (signUp) =>
    world.ctx.db.sitePolicy.upsert({ where: { id: 1 }, create: { id: 1, signUp }, update: { signUp } });
  await rule("invitation");
  expect(
    [await mailedIn(who, who.email), await signInByProvider(world.ctx, newExternalIdentity())].map(codeOf),
  ).toEqual(["not-invited", "identity-unknown"]);
  await rule("open");

  const email = newEmail();
  ok(await requestAddressProof(world.ctx, who, email));
  const token = await world.takeToken(email, "/login/provider/confirm");
  expect(tally(await times(4, () => signInByAddressProof(world.ctx, who, token)))).toEqual({
    accepted: 1,
    "link-dead": 3,
  });
  expect((await enter(who)).user.email).toBe(email);
});

test("lets a mailed link open only the challenge, link nothing, and lengthen a recovery", async () => {
  const [person, who] = [await enrolledPerson(world), newExternalIdentity()];
  const pending = await sessionOf(await mailedIn(who, person.email));
  expect([pending.standing, await findIdentity(world.ctx, who), await world.takeSubjects(person.email)]).toEqual([
    "pending",
    null,
    [expect.stringContaining("mailed link was used")],
  ]);
  expect((await person.startRecovery()) - world.ctx.clock()).toBe(72 * HOUR);
  await person.set({ emailUnconfirmed: true });
  expect(codeOf(await mailedIn(who, person.email))).toBe("password-first");
});

test("mails and audits linking and unlinking, gives an identity to one account, and keeps the last way in", async () => {
  const { person, who } = await linkedPerson({ password: false });
  const [session, other] = [await pass(person, await enter(who)), await (await newPerson(world)).signIn()];
  const { id } = await findIdentity(world.ctx, who);
  ok(await linkIdentity(world.ctx, session, newExternalIdentity({ provider: "github", issuer: "https://github.com" })));
  const refusals = [
    await linkIdentity(world.ctx, other, who),
    await unlinkIdentity(world.ctx, other, id),
    await unlinkIdentity(world.ctx, session, id),
  ];
  expect(refusals.map(codeOf)).toEqual(["identity-taken", "identity-gone", "last-way-in"]);

  const spare = newExternalIdentity();
  ok(await linkIdentity(world.ctx, session, spare));
  const [elsewhere, ids] = [await enter(who), [id, (await findIdentity(world.ctx, spare)).id]];
  expect(tally(await times(2, (index) => unlinkIdentity(world.ctx, session, ids[index])))).toEqual({
    accepted: 1,
    "last-way-in": 1,
  });
  expect(await standingOf(world, elsewhere)).toBe("ended");
  expect((await person.events()).filter((type) => type.startsWith("identity"))).toEqual([
    ...Array(3).fill("identity.linked"),
    "identity.unlinked",
  ]);
  expect((await world.takeSubjects(person.email)).filter((subject) => subject.includes("linked"))).toHaveLength(4);
});

test("ends a link that was added later at a password reset, and keeps the one that made the account", async () => {
  const [own, thiefs] = [newExternalIdentity(), newExternalIdentity({ emailVerified: false })];
  ok(await linkIdentity(world.ctx, await enter(own), thiefs));
  ok(await requestPasswordReset(world.ctx, own.email));
  ok(await resetPassword(world.ctx, await world.takeToken(own.email, "/reset-password"), "a different phrase"));
  expect([await signInByProvider(world.ctx, thiefs), await signInByProvider(world.ctx, own)].map(codeOf)).toEqual([
    "identity-unknown",
    "accepted",
  ]);
  expect((await world.takeMail(own.email))[0].paragraphs.join()).toContain(thiefs.email);
});

test("spares no identity at a reset once the account has moved, and makes no account where that can be undone", async () => {
  const [who, email] = [newExternalIdentity(), newEmail()];
  ok(await requestEmailChange(world.ctx, await enter(who), email));
  ok(await confirmEmailChange(world.ctx, await world.takeToken(email, "/email/confirm")));
  ok(await requestPasswordReset(world.ctx, email));
  ok(await resetPassword(world.ctx, await world.takeToken(email, "/reset-password"), "a different phrase"));
  expect(codeOf(await signInByProvider(world.ctx, who))).toBe("identity-unknown");
});

test("starts no recovery that an account with no first step could not finish", async () => {
  const person = await enrolledPerson(world);
  await person.set({ passwordHash: NO_PASSWORD });
  const pending = await sessionOf(await mailedIn(newExternalIdentity(), person.email));
  const review = { contactEmail: newEmail(), statement: "Lost.", document: Buffer.from("%PDF-1.7") };
  expect([await requestRecovery(world.ctx, pending), await fileReview(world.ctx, pending, review)].map(codeOf)).toEqual(
    ["password-needed", "password-needed"],
  );
});

test("counts a provider's silent yes as no step-up and no fresh sign-in", async () => {
  const { person, who } = await linkedPerson();
  const worth = async (fresh) => {
    const session = await pass(person, await enter({ ...who, fresh }));
    const asked = { askedAt: world.ctx.clock().getTime() - MINUTE, maxAgeSeconds: 0 };
    return [isRecent(world.ctx, session), codeOf(decideAccess({}, session, { freshness: asked }))];
  };
  expect([await worth(true), await worth(false)]).toEqual([
    [true, "accepted"],
    [false, "step-up"],
  ]);

  const bare = newExternalIdentity();
  const session = await enter(bare);
  world.wait(11 * MINUTE);
  const held = { session, token: session.token };
  expect(isRecent(world.ctx, await enter({ ...bare, fresh: false }, { held }))).toBe(false);
});

test("steps up with a reauth once, for its own user, and never without the factor", async () => {
  const { person, who } = await linkedPerson({ password: false });
  const session = await pass(person, await enter({ ...who, fresh: false }));
  const request = { userId: person.id, purpose: "step-up" };
  const stranger = await linkedPerson();
  expect(codeOf(await reauthenticate(world.ctx, stranger.who, request))).toBe("identity-other");
  const strangers = await reauthenticate(world.ctx, stranger.who, { ...request, userId: stranger.person.id });
  const forRecovery = await reauthenticate(world.ctx, who, { ...request, purpose: "recovery-reauth" });
  for (const proof of [strangers, forRecovery])
    expect(codeOf(await stepUp(world.ctx, session, proof, answerOf(person)))).toBe("reauth-dead");

  expect(ok(await reauthenticate(world.ctx, { ...who, fresh: false }, request)).reauth).toBeUndefined();
  const proof = { reauth: await world.takeToken(person.email, "/step-up") };
  expect(codeOf(await stepUp(world.ctx, session, proof, { kind: "totp", value: person.wrongCode() }))).toBe(
    "code-wrong",
  );
  const outcomes = await times(2, (index) =>
    stepUp(world.ctx, session, proof, { kind: "backup-code", value: person.backupCodes[index] }),
  );
  expect(tally(outcomes)).toEqual({ accepted: 1, "reauth-dead": 1 });
  const renewed = await sessionOf(outcomes.find((outcome) => outcome.ok));
  expect([isRecent(world.ctx, renewed), amrOf(renewed)]).toEqual([true, ["otp", "mfa"]]);
});

test("makes a linked account's recovery wait longest, and finishes it only with both the link and the provider", async () => {
  const { person, who } = await linkedPerson({ password: false });
  ok(await requestRecovery(world.ctx, await enter(who)));
  const { readyAt } = ok(await confirmRecovery(world.ctx, await world.takeToken(person.email, "/recovery/start")));
  expect(readyAt - world.ctx.clock()).toBe(72 * HOUR);
  const token = await person.waitOutRecovery();
  const proof = ok(await reauthenticate(world.ctx, who, { userId: person.id, purpose: "recovery-reauth" }));
  const tries = [
    [token, ""],
    [token, { reauth: token }],
    [proof.reauth, proof],
  ];
  for (const [link, first] of tries) expect((await redeemRecovery(world.ctx, link, first)).ok).toBe(false);
  expect((await sessionOf(await redeemRecovery(world.ctx, token, proof))).standing).toBe("recovering");
});
