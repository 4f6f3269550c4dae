import { DAY, HOUR } from "@/lib/platform/clock";
import { checkRecoveries } from "@/server/sweep";
import { WITH_PROVIDER } from "@/test/external-identities";
import {
  nobodyGetsInUnproved,
  noTeamTouchesAReset,
  ownerHasAWayBack,
  whoeverLosesIsMailed,
} from "@/test/recovery-model/promises";
import { deliver, newScene, stateOf } from "@/test/recovery-model/scene";
import { operatorSteps, personSteps, teamSteps, timeSteps } from "@/test/recovery-model/steps";
import { setUpWorld } from "@/test/world";
import fc from "fast-check";
import { expect, test } from "vitest";

// Plays random sequences of recoveries, overrides, reviews, resets, undo, outside accounts and team rules against the real database.
// MODEL_RUNS=500 with another MODEL_SEED searches further.

const world = setUpWorld(WITH_PROVIDER);
const numRuns = Number(process.env.MODEL_RUNS ?? 6);

const actors = {
  owner: [personSteps, (scene) => scene.owner],
  thief: [personSteps, (scene) => scene.thief],
  first: [teamSteps, (scene) => scene.teams[0]],
  second: [teamSteps, (scene) => scene.teams[1]],
  operator: [operatorSteps, () => undefined],
  time: [timeSteps, () => undefined],
};
const anyStep = fc.constantFrom(
  ...Object.entries(actors).flatMap(([actor, [steps]]) => Object.keys(steps).map((step) => `${actor} ${step}`)),
);

const finishing = (who) => ["time ends the wait", `${who} redeems`, `${who} enrols`];
/** Each way in, from end to end. Chance alone would seldom get far along one, so random steps are dealt in between. */
const stories = [
  ["thief presses undo", "thief resets the password", "thief recovers by mail", ...finishing("thief")],
  ["time passes a week", "owner recovers by mail", ...finishing("owner")],
  [
    "owner links a provider",
    "thief presses undo",
    "thief turns to mailed links",
    "thief recovers by mail",
    ...finishing("thief"),
    "thief resets the password",
    "thief recovers by mail",
    ...finishing("thief"),
    "thief links a provider",
  ],
  ["owner files a review", "operator approves the review", ...finishing("owner")],
  ["owner asks the teams", "first approves", ...finishing("owner")],
  [
    "time passes a week",
    "operator verifies the first team",
    "owner asks the teams",
    "first approves",
    "owner redeems",
    "owner enrols",
  ],
  [
    "owner asks the teams",
    "operator resets to another address",
    "first approves",
    "first declines",
    ...finishing("owner"),
  ],
];
const interrupted = fc
  .constantFrom(...stories)
  .chain((story) =>
    fc
      .tuple(...story.map((step) => fc.array(anyStep, { maxLength: 3 }).map((noise) => [...noise, step])))
      .map((parts) => parts.flat()),
  );

/** Gives the ways by which someone enrolled. */
async function play(steps: string[], { leaked = false, byProvider = false, walkBack = true }) {
  const scene = await newScene(world, { leaked, byProvider });
  Object.assign(scene, { enrolledBy: scene.owner, displaced: [] });
  const ways = [];
  let taken = false;
  let before = await stateOf(scene);

  for (const line of steps) {
    const [, actor, step] = /^(\w+) (.*)/.exec(line);
    const mailed = [];
    Object.assign(scene, {
      proved: undefined,
      granted: undefined,
      deliver: async () => mailed.push(...(await deliver(scene))),
    });
    await actors[actor][0][step](scene, actors[actor][1](scene), before);
    // Only a job that the step itself queued runs. No sweep covers for it.
    const jobs = await world.ctx.db
      .$executeRaw`DELETE FROM graphile_worker._private_jobs WHERE key = 'check-recoveries:all'`;
    if (jobs > 0) await checkRecoveries(world.ctx);
    await scene.deliver();
    const after = await stateOf(scene);

    nobodyGetsInUnproved(scene, before, after);
    whoeverLosesIsMailed(scene, before, after, mailed);
    noTeamTouchesAReset(before, after, actors[actor][0] === teamSteps);
    if (step === "presses undo" && before.email !== after.email)
      scene.displaced.push({ email: before.email, at: after.now });
    if (scene.granted?.enrolled) {
      ways.push(before.recovery.via);
      scene.enrolledBy = scene.granted.person;
    }
    // A thief who has sat out a wait and moved the account can be undone for a week, and no longer.
    if (before.email !== after.email)
      taken = !scene.owner.reads.includes(after.email) && step !== "presses undo" && after.now;
    const changed = walkBack && JSON.stringify(before) !== JSON.stringify(after);
    if (changed && !(taken && after.now - taken >= 7 * DAY - HOUR)) await ownerHasAWayBack(scene);
    before = after;
  }
  return ways;
}

test.each([false, true])(
  "each story ends in a new factor when nobody interrupts, by provider: %s",
  async (byProvider) => {
    const ways = [];
    for (const story of stories) ways.push(...(await play(story, { byProvider, walkBack: false })));
    expect(ways).toEqual(["email", "email", "email", "review", "team", "team", "operator"]);
  },
);

test("keeps its four promises through any sequence of steps", { timeout: numRuns * 30_000 }, async () => {
  const sequences = fc.array(interrupted, { minLength: 1, maxLength: 2 }).map((parts) => parts.flat());
  await fc.assert(
    fc.asyncProperty(
      sequences,
      fc.record({ leaked: fc.boolean(), byProvider: fc.boolean() }),
      async (steps, start) => void (await play(steps, start)),
    ),
    { numRuns, ...(process.env.MODEL_SEED && { seed: Number(process.env.MODEL_SEED) }) },
  );
});
