import { accessTo } from "@/lib/apps/access-facts";
import { MINUTE } from "@/lib/platform/clock";
import { accepted } from "@/lib/platform/outcome";
import { provePassword } from "@/lib/sign-in/password/password";
import { proveFactor } from "@/lib/sign-in/second-factor/prove-factor";
import { enrolledPerson, newPerson } from "@/test/people";
import { codeOf, setUpWorld, times } from "@/test/world";
import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { findSession } from "./current-session";
import { findPrincipal } from "./principal";

const world = setUpWorld();
const STRICT = { id: "an app", limited: false, requiresFactor: true };

/** As a protocol with no browser would do it. */
async function askWithoutSession(person, code) {
  const keep = async (_, proved) => accepted({ proved });
  let step = await provePassword(world.ctx, person.email, person.password, keep);
  if (step.ok && code) {
    const first = await findPrincipal(world.ctx, step.proved);
    step = await proveFactor(world.ctx, first, { kind: "totp", value: code }, keep);
  }
  return codeOf(step.ok ? await accessTo(world.ctx, STRICT, await findPrincipal(world.ctx, step.proved)) : step);
}

test("a password and a code reach the decision on access with no session, under the same rules", async () => {
  const person = await enrolledPerson(world);
  expect([
    await askWithoutSession(person),
    await askWithoutSession(person, person.code()),
    await askWithoutSession(person, person.code()),
    await askWithoutSession(await newPerson(world)),
  ]).toEqual(["sign-in", "accepted", "code-already-used", "enrol"]);
  expect(await world.ctx.db.session.count({ where: { userId: person.id } })).toBe(0);
  await person.set({ disabledAt: new Date() });
  expect(await askWithoutSession(person, person.code(1))).toBe("account-disabled");
});

test("wrong codes without a session lock the browser's challenge too", async () => {
  const person = await enrolledPerson(world);
  await times(5, () => askWithoutSession(person, person.wrongCode()));
  expect(codeOf(await person.answer(person.code()))).toBe("locked");
});

test("a session check is one statement, also when it notes the use", async () => {
  const { token } = await (await enrolledPerson(world)).signIn();
  const count = vi.spyOn(pg.Client.prototype, "query");
  onTestFinished(() => count.mockRestore());
  for (const round of [1, 2]) {
    world.wait(45 * MINUTE);
    expect((await findSession(world.ctx, token)).standing).toBe("full");
    expect(count).toHaveBeenCalledTimes(round);
  }
});
