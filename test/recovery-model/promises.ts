import { endSessionsOf } from "@/lib/operator/users";
import { DAY, HOUR } from "@/lib/platform/clock";
import { findSessionById } from "@/lib/sign-in/current-session";
import { leaveTeam } from "@/lib/teams/members";
import { membershipsOf } from "@/lib/teams/roles";
import { byCommand } from "@/test/actors";
import { ok } from "@/test/world";
import { expect } from "vitest";
import { deliver, stateOf } from "./scene";
import { operatorSteps, personSteps, timeSteps } from "./steps";

// What must hold after every step. Each is worked out from what is stored, and uses none of the product's rules.

const roleIn = (team, id) => team?.members.find(({ userId }) => userId === id)?.role;
const closers = (state) => state.teams.filter((team) => roleIn(team, state.id) && !team.emailRecovery);
const hoursOf = ({ startedAt, readyAt }) => (readyAt - startedAt) / HOUR;
const ownHours = (state) =>
  [state.passwordResetAt, state.mailedInAt, state.emailChangedAt].some((time) => time && state.now - time < 7 * DAY)
    ? 72
    : 24;

export function nobodyGetsInUnproved(scene, before, after) {
  const { proved, granted } = scene;
  for (const { id } of after.sessions.filter(({ id }) => !before.sessions.some((old) => old.id === id)))
    expect([proved?.sessionId, granted?.sessionId], "a session with no proof behind it").toContain(id);
  if (proved) expect(proved.person, "a code from a phone that was replaced").toBe(scene.enrolledBy);
  if (!granted?.enrolled) expect(after.authenticators).toEqual(before.authenticators);

  const started = after.recovery && after.recovery.id !== before.recovery?.id && after.recovery;
  const teamOf = (state) => state.teams.find(({ id }) => id === state.recovery.override?.teamId);
  if (started && !(started.via === "team" && teamOf(after).verified))
    expect(hoursOf(started), "a wait too short").toBeGreaterThanOrEqual(
      before.identities.length > 0 && started.via !== "operator" ? 72 : ownHours(after),
    );
  const added = after.identities.filter(({ id }) => !before.identities.some((old) => old.id === id));
  if (!proved) expect(added, "a link with no factor behind it").toEqual([]);
  if (before.passwordHash !== after.passwordHash)
    expect(
      after.identities.filter(({ founding }) => !founding),
      "a link that outlasts a reset",
    ).toEqual([]);
  if (!granted) return;

  const { via, readyAt, override } = before.recovery;
  expect(readyAt <= before.now && !before.disabledAt, "a grant before its wait is over").toBe(true);
  if (via === "email") expect(before.contestedAt, "recovery by mail of a contested account").toBeNull();
  if (via === "email" || via === "review") expect(closers(before), "a path that is closed").toEqual([]);
  if (via !== "team") return;
  const team = teamOf(before);
  expect(
    team?.members.map(({ adminTerm }) => adminTerm),
    "an approval that no admin stands behind",
  ).toContain(override?.adminTerm);
  expect(
    team.verified || (hoursOf(before.recovery) > 0 && (!team.emailRecovery || closers(before).length === 0)),
    "an override that the team may not give",
  ).toBe(true);
}

export function whoeverLosesIsMailed(scene, before, after, mailed: string[]) {
  const gone = (row) => before[row] && before[row].id !== after[row]?.id;
  const ranks = [undefined, "member", "admin"];
  const ofAccount = [
    before.passwordHash !== after.passwordHash && "the password",
    before.identities.length !== after.identities.length && "its outside accounts",
    before.authenticators[0].id !== after.authenticators[0].id && "the factor",
    (before.disabledAt !== null) !== (after.disabledAt !== null) && "access",
    gone("recovery") && "a recovery",
    gone("review") && "a review",
    after.recovery && !before.recovery && "its peace",
  ].filter(Boolean);
  const lostRole = before.teams.some(
    (team) =>
      ranks.indexOf(
        roleIn(
          after.teams.find(({ id }) => id === team.id),
          before.id,
        ),
      ) < ranks.indexOf(roleIn(team, before.id)),
  );
  const voidedUndo = before.links.filter(
    ({ tokenHash, email }) =>
      +before.now === +after.now && email !== after.email && !after.links.some((link) => link.tokenHash === tokenHash),
  );

  const owed = [
    ...(ofAccount.length > 0 ? [[before.email === after.email ? after.email : undefined, ofAccount]] : []),
    ...(ofAccount.length > 0
      ? scene.displaced.filter(({ at }) => after.now - at < 7 * DAY).map(({ email }) => [email, ofAccount])
      : []),
    [before.email !== after.email && before.email, "the account"],
    [lostRole && !before.disabledAt && after.email, "a role"],
    [gone("recovery") && before.recovery.contactEmail, "a wait"],
    [gone("review") && before.review.confirmedAt && before.review.contactEmail, "a review"],
    ...voidedUndo.map(({ email }) => [email, "its undo link"]),
  ];
  for (const [address, loss] of owed) if (address) expect(mailed, `${address} lost ${loss}`).toContain(address);
  if (after.recovery)
    expect(after.recovery.via !== "email" || closers(after).length === 0, "a wait left on a closed path").toBe(true);
}

export function noTeamTouchesAReset(before, after, byTeam: boolean) {
  if (byTeam && before.recovery?.via === "operator") expect(after.recovery).toEqual(before.recovery);
  if (after.recovery?.via === "operator" && after.recovery.id !== before.recovery?.id)
    expect(hoursOf(after.recovery), "the wait of a reset").toBe(ownHours(before));
}

/** Walks the way with an honest operator while the thief presses every link, and then rolls it all back. */
export async function ownerHasAWayBack(real) {
  const rollBack = new Error("walked");
  await real.ctx
    .transact(async (db, connection) => {
      // The limit on mailed links lasts an hour.
      let now = real.ctx.clock().getTime() + HOUR;
      const ctx = { ...real.ctx, db, connection, transact: (work) => work(db, connection), clock: () => new Date(now) };
      const scene = {
        ...real,
        ctx,
        wait: (ms) => (now += ms),
        inboxes: new Map(real.inboxes),
        granted: undefined,
        deliver: () => deliver(scene),
      };
      const [owner, thief] = [{ ...real.owner, key: undefined, code: undefined, grant: undefined }, { ...real.thief }];
      const take = async (step, person) => step(scene, person, await stateOf(scene)).then(scene.deliver);

      await operatorSteps.enables(scene);
      await take(personSteps["presses undo"], thief);
      if (!owner.reads.includes((await stateOf(scene)).email)) await take(personSteps["presses undo"], owner);
      await operatorSteps.settles(scene);
      await endSessionsOf(byCommand(ctx), scene.id);
      await take(personSteps["resets the password"], owner);
      ok(await operatorSteps.resets(scene));
      for (const step of ["presses undo", "cancels by link", "claims the account", "cancels by banner"])
        await personSteps[step](scene, thief);
      await take(timeSteps["ends the wait"]);
      await take(personSteps.redeems, owner);
      await personSteps.enrols(scene, owner);
      expect(scene.granted?.enrolled, "the owner's way back").toBe(true);

      for (const membership of await membershipsOf(ctx, scene.id)) ok(await leaveTeam(ctx, membership));
      expect((await findSessionById(ctx, scene.granted.sessionId, false)).standing).toBe("full");
      throw rollBack;
    }, 60_000)
    .catch((error) => {
      if (error !== rollBack) throw error;
    });
}
