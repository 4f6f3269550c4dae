import { newScene } from "@/test/access-model/scene";
import { accountSteps, holderSteps } from "@/test/access-model/steps";
import { WITH_PROVIDER } from "@/test/external-identities";
import { setUpWorld } from "@/test/world";
import fc from "fast-check";
import { expect, test } from "vitest";

// Plays random sequences against the real database and both protocols, and holds that:
// - nobody is in an app, by any protocol, whom its rule refuses, and a change of teams puts nobody else out;
// - nothing is worth more than what was proved to make it;
// - once an account is taken back, nothing that the thief added works, whatever happens next.
// MODEL_RUNS=500 with another MODEL_SEED searches further.

const world = setUpWorld({ ...WITH_PROVIDER, TRUSTED_PROXIES: "127.0.0.1", FLOOD_LIMIT_PER_MINUTE: "100000" });
const numRuns = Number(process.env.MODEL_RUNS ?? 4);

const gains = ["owner", "thief"].flatMap((name) => Object.keys(holderSteps).map((step) => `${name} ${step}`));
const changes = Object.keys(accountSteps);

/** Gives the number of things that were tried and rightly refused. */
async function play(lines: string[]) {
  const scene = await newScene(world);
  const holders = { owner: { name: "owner" }, thief: { name: "thief" } };
  let refusals = 0;
  for (const line of lines) {
    const [, name, step] = /^(\w+) (.*)/.exec(line);
    await world.ctx.db.quota.deleteMany();
    await (line in accountSteps ? accountSteps[line](scene) : holderSteps[step](scene, holders[name]));
    // No job runs, so it is each use that must refuse.
    if (line in accountSteps || step === "enrols") refusals += await scene.check();
  }
  return refusals + (await scene.check());
}

test("a thief who takes every step keeps only the password once the move is undone, and that until it is reset", async () => {
  const theft = Object.keys(holderSteps).map((step) => `thief ${step}`);
  expect(await play([...theft, "the move is undone", "the password is reset"])).toBeGreaterThan(50);
});

test("keeps its three promises through any sequence of steps", { timeout: numRuns * 30_000 }, async () => {
  const some = (steps) => fc.array(fc.constantFrom(...steps), { minLength: 1, maxLength: 4 });
  const rounds = fc.array(fc.tuple(some(gains), some(changes)), { minLength: 2, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(rounds, async (played) => void (await play(played.flat(2)))),
    { numRuns, ...(process.env.MODEL_SEED && { seed: Number(process.env.MODEL_SEED) }) },
  );
});
