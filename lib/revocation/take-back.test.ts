import { addIdentity, findIdentity, identitiesOf } from "@/lib/accounts/identities";
import { NO_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { assertionOptions } from "@/lib/factors/passkeys/assertion";
import { importUsers } from "@/lib/import/import-users";
import { accountsClaimedBy, settleContest } from "@/lib/operator/contests";
import { askForAddress, revokePassword, sendPasswordReset } from "@/lib/operator/profiles";
import { resetFactor } from "@/lib/operator/reset";
import { setOperator } from "@/lib/operator/role";
import { deleteUser, setDisabled } from "@/lib/operator/users";
import { transaction } from "@/lib/platform/context";
import { confirmEmailChange, undoEmailChange } from "@/lib/self-service/email";
import { linkIdentity } from "@/lib/self-service/identities";
import { requestPasswordReset, resetPassword } from "@/lib/self-service/password";
import { findSession } from "@/lib/sign-in/current-session";
import { signInByProvider } from "@/lib/sign-in/external/by-provider";
import { reauthenticate } from "@/lib/sign-in/external/reauthenticate";
import { redeemRecovery } from "@/lib/sign-in/recovery/finish";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { openInvitations } from "@/lib/teams/invitations/open";
import { removeMember, setRole } from "@/lib/teams/members";
import { createServiceAccount } from "@/lib/teams/service-accounts/accounts";
import { authenticateKey } from "@/lib/teams/service-accounts/authenticate";
import { adoptKey } from "@/lib/teams/service-accounts/keys";
import { byAdmin, byCommand } from "@/test/actors";
import { newEmail } from "@/test/addresses";
import { newExternalIdentity, WITH_PROVIDER } from "@/test/external-identities";
import { filesOf, signInResult } from "@/test/imports";
import { newPerson, sessionsIn } from "@/test/people";
import { addSecurityKey, answerWithKey, signInWithKey } from "@/test/security-key";
import { sql } from "@/test/sql";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld, times } from "@/test/world";
import { hashSync } from "bcryptjs";
import { expect, test } from "vitest";

const world = setUpWorld(WITH_PROVIDER);
const sessionOf = sessionsIn(world);

/** An admin whose session a thief has used to add all that a session can. */
async function robbed() {
  const team = await newTeam(world);
  const person = team.owner;
  const colleague = await team.add(await newPerson(world), "admin");
  const session = await person.signIn();
  const passkey = await addSecurityKey(world, session);
  const who = newExternalIdentity({ emailVerified: false });
  ok(await linkIdentity(world.ctx, session, who));
  const key = await team.key(session);
  const accomplice = { email: newEmail() };
  await team.invitation(accomplice, "admin");
  const stillWorking = async () =>
    Object.entries({
      session: await findSession(world.ctx, session.token),
      provider: (await signInByProvider(world.ctx, who)).ok,
      passkey: (await signInWithKey(world, passkey)).ok,
      key: (await authenticateKey(world.ctx, key)).ok,
      invitation: (await openInvitations(world.ctx, accomplice)).items.length,
    }).flatMap(([name, works]) => (works ? name : []));
  return { team, person, colleague, session, passkey, who, key, stillWorking };
}

const revoke = async (person) => ok(await revokePassword(byCommand(world.ctx), person.id));

test.each(
  Object.entries({
    "an operator's revocation": revoke,
    "a revocation after a stranger has used up the reset mails": async (person) => {
      const asked = [];
      for (let count = 0; count < 6; count++) asked.push(codeOf(await requestPasswordReset(world.ctx, person.email)));
      expect(asked.at(-1)).toBe("too-many-mails");
      expect(await revoke(person)).toMatchObject({ mailedLink: true });
    },
    "a revocation while the account is disabled": async (person) => {
      ok(await setDisabled(byCommand(world.ctx), person.id, true));
      expect(await revoke(person)).toMatchObject({ mailedLink: false });
      ok(await setDisabled(byCommand(world.ctx), person.id, false));
    },
    "a password reset": (person) => person.resetPassword(),
    "an undone move": async (person) => ok(await undoEmailChange(world.ctx, await person.moveTo(newEmail()))),
    "a recovery": async (person) => {
      ok(await resetFactor(byCommand(world.ctx), person.id, { reason: "In person.", contactEmail: "" }));
      await person.connectApp(await person.redeem(await person.waitOutRecovery()));
    },
  }),
)("nothing that a thief added works after %s", async (_, takeBack) => {
  const { person, stillWorking } = await robbed();
  expect(await stillWorking()).toEqual(["session", "provider", "passkey", "key", "invitation"]);
  await takeBack(person);
  expect(await stillWorking()).toEqual([]);
});

test("names what was ended to the user and the team's other admins, and a key works again once it is adopted", async () => {
  const { team, person, colleague, key } = await robbed();
  for (const { email } of [person, colleague]) await world.takeMail(email);
  await revoke(person);
  const [own, theirs] = [await world.takeMail(person.email), await world.takeMail(colleague.email)];
  expect([own.length, theirs.length]).toEqual([1, 1]);
  for (const mail of [own, theirs]) expect(JSON.stringify(mail)).toContain(key.slice(0, 9));
  expect(JSON.stringify(own)).toMatch(/invitations/);
  const { id } = await world.ctx.db.apiKey.findFirstOrThrow({ where: { account: { teamId: team.id } } });
  ok(await adoptKey(world.ctx, await team.member(colleague), id));
  ok(await authenticateKey(world.ctx, key));
});

test("leaves no key that was being made at that very moment", async () => {
  const { team, person, session } = await robbed();
  const [acting, admin] = [byAdmin(world.ctx, session), await team.member()];
  const make = (name) =>
    createServiceAccount(acting, admin, { name, allowlist: "" }, { scopes: ["read"], lifetimeDays: 1 });
  let revoked;
  const made = await transaction(acting, async (tx) => {
    const early = ok(
      await createServiceAccount(tx, admin, { name: "early", allowlist: "" }, { scopes: [], lifetimeDays: 1 }),
    );
    let ended = false;
    revoked = revoke(person).then(() => (ended = true));
    const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
    await expect.poll(async () => ended || (await sql(world.url, waiting)).length > 0, { timeout: 20_000 }).toBe(true);
    return early;
  });
  await revoked;
  expect([codeOf(await authenticateKey(world.ctx, made.key)), (await make("late")).ok]).toEqual([
    "key-suspended",
    false,
  ]);
});

test("a stranger can't use up the resets that an operator sends", async () => {
  const person = await newPerson(world);
  await times(6, () => requestPasswordReset(world.ctx, person.email));
  ok(await sendPasswordReset(byCommand(world.ctx), person.id));
});

test("a passkey signs in alone again after use with the new password, and not after use with a provider", async () => {
  const { person, passkey } = await robbed();
  const founding = newExternalIdentity();
  await transaction(world.ctx, (tx) => addIdentity(tx, person.id, founding, true));
  await person.resetPassword();
  const pending = await sessionOf(await signInByProvider(world.ctx, founding));
  const value = passkey.get(await assertionOptions(world.ctx, pending));
  ok(await passChallenge(world.ctx, pending, { kind: "passkey", value }));
  expect((await signInWithKey(world, passkey)).ok).toBe(false);
  ok(await answerWithKey(world, person, passkey));
  ok(await signInWithKey(world, passkey));
});

test("a new mailbox that confirms a move confirms no imported password", async () => {
  const [email, moved] = [newEmail(), newEmail()];
  ok(await importUsers(world.ctx, filesOf([{ email, hash: hashSync("a stranger's", 4), email_verified: false }])));
  const { id } = await world.ctx.db.user.findUniqueOrThrow({ where: { email } });
  ok(await askForAddress(byCommand(world.ctx), id, moved));
  ok(await confirmEmailChange(world.ctx, await world.takeToken(moved, "/email/confirm")));
  expect(await signInResult(world, moved, "a stranger's")).toBe("address-unconfirmed");

  ok(await requestPasswordReset(world.ctx, moved));
  ok(await resetPassword(world.ctx, await world.takeToken(moved, "/reset-password"), "a different phrase"));
  expect(await signInResult(world, moved, "a different phrase")).toBe("full");
});

test("a revocation also unlinks the provider that made the account, which may be what was stolen", async () => {
  const who = newExternalIdentity();
  const { userId } = ok(await signInByProvider(world.ctx, who));
  await revoke({ id: userId });
  expect(codeOf(await signInByProvider(world.ctx, who))).toBe("identity-unknown");
});

test.each([
  ["its oldest provider, if it was finished through one", true],
  ["no provider otherwise, since the oldest may be a thief's", false],
])("a recovery leaves an account with no password %s", async (_, byProvider) => {
  const { person, session, who } = await robbed();
  world.wait(1000);
  ok(await linkIdentity(world.ctx, session, newExternalIdentity()));
  ok(await resetFactor(byCommand(world.ctx), person.id, { reason: "In person.", contactEmail: "" }));
  const token = await person.waitOutRecovery();
  const { reauth } = ok(await reauthenticate(world.ctx, who, { userId: person.id, purpose: "recovery-reauth" }));
  const recovering = await sessionOf(await redeemRecovery(world.ctx, token, byProvider ? { reauth } : person.password));
  await person.set({ passwordHash: NO_PASSWORD });
  await person.connectApp(recovering);
  const left = await identitiesOf(world.ctx, person.id);
  expect(left.map(({ subject }) => subject)).toEqual(byProvider ? [who.subject] : []);
});

test("a revocation ends the undo of a thief's address that the account has come back from, and not the owner's", async () => {
  const [back, away] = [await newPerson(world), await newPerson(world)];
  const [own, owners] = [back.email, await away.moveTo(newEmail())];
  await back.moveTo(newEmail());
  world.wait(1000);
  const thiefs = await back.moveTo(own);
  for (const person of [back, away]) await revoke(person);
  expect([await undoEmailChange(world.ctx, thiefs), await undoEmailChange(world.ctx, owners)].map(codeOf)).toEqual([
    "link-dead",
    "accepted",
  ]);
});

test("an operator can give back an account that a thief has moved, and the thief can't undo that", async () => {
  const { person, stillWorking } = await robbed();
  const [own, thiefs] = [person.email, newEmail()];
  await person.moveTo(thiefs);
  expect((await accountsClaimedBy(world.ctx, own)).map(({ id }) => id)).toEqual([person.id]);
  ok(await settleContest(byCommand(world.ctx), person.id, own));
  expect(await stillWorking()).toEqual([]);
  expect(await world.ctx.db.user.count({ where: { id: person.id, email: own } })).toBe(1);
  expect(await world.ctx.db.link.count({ where: { email: thiefs } })).toBe(0);
});

test("naming a disabled user an operator voids a link that was made meanwhile, as enabling does", async () => {
  const person = await newPerson(world);
  ok(await setDisabled(byCommand(world.ctx), person.id, true));
  ok(await requestPasswordReset(world.ctx, person.email));
  ok(await setOperator(byCommand(world.ctx), person.id, true));
  expect(await world.ctx.db.link.count({ where: { userId: person.id } })).toBe(0);
});

test.each(
  Object.entries({
    disabled: ({ colleague }) => setDisabled(byCommand(world.ctx), colleague.id, true),
    deleted: ({ colleague }) => deleteUser(byCommand(world.ctx), colleague.id),
    demoted: async ({ team, colleague }) => setRole(world.ctx, await team.member(), colleague.id, "member"),
    removed: async ({ team, colleague }) => removeMember(world.ctx, await team.member(), colleague.id),
  }),
)("tells the other admins which keys and invitations stop when an admin is %s", async (_, change) => {
  const team = await newTeam(world);
  const colleague = await team.add(await newPerson(world), "admin");
  const [key, guest] = [await team.key(await colleague.signIn()), { email: newEmail() }];
  await team.invitation(guest, "member", colleague);
  await world.takeMail(team.owner.email);
  ok(await change({ team, colleague }));
  const told = JSON.stringify(await world.takeMail(team.owner.email));
  for (const part of [key.slice(0, 9), guest.email, colleague.email]) expect(told).toContain(part);
});

test("a reset from an invited mailbox unlinks whoever used its link with an outside account of their own", async () => {
  const [team, who, email] = [await newTeam(world), newExternalIdentity(), newEmail()];
  await team.invitation({ email });
  ok(await signInByProvider(world.ctx, who, {}, await world.takeToken(email, "/invitation")));
  ok(await requestPasswordReset(world.ctx, email));
  ok(await resetPassword(world.ctx, await world.takeToken(email, "/reset-password"), "a different phrase"));
  expect(await findIdentity(world.ctx, who)).toBeNull();
});
