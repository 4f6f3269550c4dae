import { resetFactor } from "@/lib/operator/reset";
import { setVerified } from "@/lib/operator/teams";
import { setDisabled } from "@/lib/operator/users";
import { findEvents } from "@/lib/platform/audit/log";
import { DAY, HOUR } from "@/lib/platform/clock";
import { confirmKey, offerKey } from "@/lib/self-service/enrolment";
import { findSession } from "@/lib/sign-in/current-session";
import { redeemRecovery } from "@/lib/sign-in/recovery/finish";
import { redeemOverride } from "@/lib/sign-in/recovery/override";
import { removeMember, setRole } from "@/lib/teams/members";
import { sweep } from "@/server/sweep";
import { byCommand } from "@/test/actors";
import { enrolledPerson, standingOf } from "@/test/people";
import { phoneCode, stepOf } from "@/test/phone";
import { dump } from "@/test/sql";
import { newTeam } from "@/test/teams";
import { codeOf, newEmail, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { requestRecovery, resendFinishLink } from "../by-email";
import { cancelByLink } from "../cancel";
import { confirmReview, fileReview } from "../reviews/reviews";
import { openRecovery, recoveryStatus } from "../status";
import { advanceRecoveries } from "../wait";
import { approveOverride, declineOverride } from "./decide";
import { openOverrides } from "./open";
import { requestOverride } from "./request";

const world = setUpWorld();
const redeem = async (person, code) => redeemOverride(world.ctx, await person.enterPassword(), code);

async function ask(team, person) {
  ok(await requestOverride(world.ctx, await person.enterPassword(), team.id));
  return (await openOverrides(world.ctx, { userId: person.id, teamId: team.id }))[0].id;
}

async function approved({ verified }) {
  const team = await newTeam(world);
  ok(await setVerified(byCommand(world.ctx), team.id, verified));
  const [admin, person] = [
    await team.add(await enrolledPerson(world), "admin"),
    await team.add(await enrolledPerson(world)),
  ];
  const { code } = ok(
    await approveOverride(world.ctx, await team.member(admin), await ask(team, person), "In person."),
  );
  return { team, admin, person, code };
}

test("is immediate for a verified team, works once and for that member alone, and both are told", async () => {
  const { team, admin, person, code } = await approved({ verified: true });
  expect(await world.takeSubjects(admin.email)).toContain("You approved an override on Sallyport");
  expect(await world.takeSubjects(person.email)).toContain("Recovery of your Sallyport account has started");
  expect((await findEvents(world.ctx, { teamId: team.id, type: "override.approved" })).items[0].detail.checked).toBe(
    "In person.",
  );
  expect(await dump(world.url)).not.toContain(code.replaceAll("-", ""));
  expect(codeOf(await redeem(admin, code))).toBe("override-code-wrong");

  const pendings = await times(4, () => person.enterPassword());
  const outcomes = await Promise.all(pendings.map((pending) => redeemOverride(world.ctx, pending, code.toLowerCase())));
  expect(tally(outcomes).accepted).toBe(1);
  expect(codeOf(await redeem(person, code))).toBe("override-code-wrong");
  await person.connectApp(await findSession(world.ctx, outcomes.find((outcome) => outcome.ok).token));
  expect(await person.events()).not.toContain("recovery.cancelled");
});

test("waits for any other team, and mails no link that would do without the code", async () => {
  const { person, code } = await approved({ verified: false });
  world.wait(DAY - 1);
  expect(codeOf(await redeem(person, code))).toBe("override-waiting");
  world.wait(1);
  await advanceRecoveries(world.ctx);
  expect(codeOf(await resendFinishLink(world.ctx, await person.enterPassword()))).toBe("recovery-not-ready");
  expect(JSON.stringify(await world.takeMail(person.email))).not.toContain("/recovery/finish");
  expect(await standingOf(world, ok(await redeem(person, code)))).toBe("recovering");
});

test.each([
  ["the member signs in", ({ person }) => person.signIn()],
  [
    "the member cancels",
    async ({ person }) => cancelByLink(world.ctx, await world.takeToken(person.email, "/recovery/cancel")),
  ],
  ["the password changes", ({ person }) => person.resetPassword()],
  ["a day passes", () => world.wait(DAY)],
  ["the admin loses the role", async ({ team, admin }) => setRole(world.ctx, await team.member(), admin.id, "member")],
  [
    "the member becomes an owner",
    async ({ team, person }) => setRole(world.ctx, await team.member(), person.id, "owner"),
  ],
  ["the member is removed", async ({ team, person }) => removeMember(world.ctx, await team.member(), person.id)],
  ["the team loses its verification", ({ team }) => setVerified(byCommand(world.ctx), team.id, false)],
])("the code dies when %s", async (_, change) => {
  const scene = await approved({ verified: true });
  await change(scene);
  expect(codeOf(await redeem(scene.person, scene.code))).toMatch(/^override-(void|code-wrong)$/);
});

test("lets nobody approve their own request, no admin reset an owner, and no team reset an operator", async () => {
  const team = await newTeam(world);
  const [admin, owner] = [
    await team.add(await enrolledPerson(world), "admin"),
    await team.add(await enrolledPerson(world), "owner"),
  ];
  const approve = async (by, id, how = "In person.") =>
    codeOf(await approveOverride(world.ctx, await team.member(by), id, how));
  expect(await approve(admin, await ask(team, admin))).toBe("override-own");
  const owners = await ask(team, owner);
  expect(await approve(admin, owners)).toBe("override-outranked");
  expect(await approve(team.owner, owners, "")).toBe("reason-unusable");
  await owner.set({ operator: true });
  expect(await approve(team.owner, owners)).toBe("operator-by-command");
  expect(codeOf(await requestOverride(world.ctx, await owner.enterPassword(), team.id))).toBe("operator-by-command");
});

test("a team's rules bind recovery by mail, reviews and other teams' delayed overrides, but not the operator", async () => {
  const [careful, bait, person] = [await newTeam(world), await newTeam(world), await enrolledPerson(world)];
  await bait.add(person, "admin");
  expect((await person.startRecovery()) - world.ctx.clock()).toBe(48 * HOUR);
  await person.signIn();
  await careful.add(person);
  await careful.setPolicy({ recoveryWaitHours: 100 });
  const { readyAt } = ok(await approveOverride(world.ctx, await bait.member(), await ask(bait, person), "In person."));
  expect(readyAt - world.ctx.clock()).toBe(100 * HOUR);

  await person.signIn();
  await person.startRecovery();
  const token = await person.waitOutRecovery();
  await careful.setPolicy({ emailRecovery: false });
  const pending = await person.enterPassword();
  expect(codeOf(await redeemRecovery(world.ctx, token, person.password))).toBe("link-dead");
  const outcomes = [
    await requestRecovery(world.ctx, pending),
    await fileReview(world.ctx, pending, {
      contactEmail: newEmail(),
      statement: "Lost.",
      document: Buffer.from("%PDF-1.7"),
    }),
    await requestOverride(world.ctx, pending, bait.id),
  ];
  expect(tally(outcomes)).toEqual({ "recovery-path-closed": 3 });
  await ask(careful, person);
  ok(await resetFactor(byCommand(world.ctx), person.id, { reason: "In person.", contactEmail: "" }));
  expect((await openRecovery(world.ctx, person.id)).readyAt - world.ctx.clock()).toBe(24 * HOUR);
});

test("gives a new code with no new wait, and kills the old one", async () => {
  const { team, person, code } = await approved({ verified: false });
  world.wait(DAY);
  const [{ id }] = await openOverrides(world.ctx, { userId: person.id });
  expect(codeOf(await requestOverride(world.ctx, await person.enterPassword(), team.id))).toBe("recovery-running");
  const again = ok(await approveOverride(world.ctx, await team.member(), id, "In person."));
  expect([codeOf(await redeem(person, code)), codeOf(await redeem(person, again.code))]).toEqual([
    "override-code-wrong",
    "accepted",
  ]);
});

test("neither pushes back an operator's reset nor stands in the way once the member has gone", async () => {
  const { team, person } = await approved({ verified: false });
  ok(await removeMember(world.ctx, await team.member(), person.id));
  await person.startRecovery();

  await team.add(person);
  await team.setPolicy({ recoveryWaitHours: 720 });
  const id = await ask(team, person);
  ok(await resetFactor(byCommand(world.ctx), person.id, { reason: "In person.", contactEmail: "" }));
  expect(codeOf(await approveOverride(world.ctx, await team.member(), id, "In person."))).toBe("operator-decided");
});

test.each([false, true])(
  "no team lengthens, replaces or closes an operator's reset (verified: %s)",
  async (verified) => {
    const team = await newTeam(world);
    ok(await setVerified(byCommand(world.ctx), team.id, verified));
    const person = await team.add(await enrolledPerson(world));
    const id = await ask(team, person);
    ok(await setRole(world.ctx, await team.member(), person.id, "admin"));
    ok(await resetFactor(byCommand(world.ctx), person.id, { reason: "In person.", contactEmail: "" }));
    const reset = await openRecovery(world.ctx, person.id);
    expect(reset.readyAt - world.ctx.clock()).toBe(24 * HOUR);

    expect((await approveOverride(world.ctx, await team.member(), id, "In person.")).ok).toBe(false);
    ok(await declineOverride(world.ctx, await team.member(), id));
    await team.setPolicy({ emailRecovery: false });
    expect(await openRecovery(world.ctx, person.id)).toEqual(reset);
  },
);

test("closing recovery by mail ends its waits and reviews, says so, and leaves the override open", async () => {
  const team = await newTeam(world);
  const [person, contact] = [await team.add(await enrolledPerson(world)), newEmail()];
  await person.startRecovery();
  ok(
    await fileReview(world.ctx, await person.enterPassword(), {
      contactEmail: contact,
      statement: "Lost.",
      document: Buffer.from("%PDF-1.7"),
    }),
  );
  ok(await confirmReview(world.ctx, await world.takeToken(contact, "/recovery/review/confirm")));
  await world.takeMail(person.email);
  await team.setPolicy({ emailRecovery: false, recoveryWaitHours: 100 });
  expect(await recoveryStatus(world.ctx, person.id)).toEqual({ recovery: null, review: null });

  world.wait(DAY);
  await sweep(world.ctx);
  const said = [await world.takeMail(person.email), await world.takeMail(contact)];
  expect(said.map((mail) => mail.map(({ paragraphs }) => /turned off/.test(paragraphs[0])))).toEqual([
    [true, true],
    [true],
  ]);
  ok(await approveOverride(world.ctx, await team.member(), await ask(team, person), "In person."));
});

test("either of two teams that have closed recovery by mail can be asked", async () => {
  const [first, second, person] = [await newTeam(world), await newTeam(world), await enrolledPerson(world)];
  for (const team of [first, second]) await team.add(person).then(() => team.setPolicy({ emailRecovery: false }));
  await ask(first, person);
  const { code } = ok(await approveOverride(world.ctx, await second.member(), await ask(second, person), "In person."));
  world.wait(DAY);
  ok(await redeem(person, code));
});

test.each([
  ["the admin is removed", async ({ team, admin }) => removeMember(world.ctx, await team.member(), admin.id)],
  ["the admin is disabled", ({ admin }) => setDisabled(byCommand(world.ctx), admin.id, true)],
  ["the member is removed", async ({ team, person }) => removeMember(world.ctx, await team.member(), person.id)],
  ["the team loses its verification", ({ team }) => setVerified(byCommand(world.ctx), team.id, false)],
])("a redeemed code enrols nothing once %s, with no sweep", async (_, change) => {
  const scene = await approved({ verified: true });
  const ticket = ok(await redeem(scene.person, scene.code));
  const grant = await findSession(world.ctx, ticket.token);
  const { manualKey } = ok(await offerKey(world.ctx, grant));
  ok(await change(scene));
  expect(codeOf(await confirmKey(world.ctx, grant, phoneCode(manualKey, stepOf(world.ctx.clock()))))).toBe(
    "session-ended",
  );
  expect(await standingOf(world, ticket)).toBe("ended");
});

test("approving again once the team is verified ends the wait, as the log says", async () => {
  const { team, admin, person } = await approved({ verified: false });
  ok(await setVerified(byCommand(world.ctx), team.id, true));
  const [{ id }] = await openOverrides(world.ctx, { userId: person.id });
  const { code } = ok(await approveOverride(world.ctx, await team.member(admin), id, "Again."));
  const { items } = await findEvents(world.ctx, { teamId: team.id, type: "override.approved" });
  expect(items.map(({ detail }) => detail.immediate)).toEqual([true, false]);
  ok(await redeem(person, code));
});
