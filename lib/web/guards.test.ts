import { MINUTE } from "@/lib/platform/clock";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { setSlug } from "@/lib/teams/teams";
import { requireTeam } from "@/lib/web/session/session-guards";
import { enrolledPerson, newPerson } from "@/test/people";
import { nextRequestIs, verdictOf } from "@/test/request";
import { newTeam } from "@/test/teams";
import { ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { requireRecentSignIn, requireUser, withUser } from "./guards";

const world = setUpWorld();

const route = withUser((_, { user, params }) => Response.json({ email: user.email, params }));
const call = (init = {}) => route(new Request("http://localhost:3000/api/notes", init), { params: 7 });

test("hands a fully signed-in user to the page and the route", async () => {
  const person = await enrolledPerson(world);
  await nextRequestIs(world, await person.signIn());
  expect(await requireUser()).toEqual({ user: { id: person.id, email: person.email } });
  expect(await (await call()).json()).toEqual({ email: person.email, params: 7 });
});

test("sends everyone else to the step that they are missing, and gives them a 401 on a route", async () => {
  const unsaved = await newPerson(world);
  const enrolling = await unsaved.signIn();
  await unsaved.connectApp(enrolling);

  for (const [session, step] of [
    [undefined, "/login?next=%2Fnotes"],
    [{ token: "made up" }, "/login?notice=session-ended&next=%2Fnotes"],
    [await unsaved.enterPassword(), "/login/2fa?next=%2Fnotes"],
    [enrolling, "/settings/2fa/setup?next=%2Fnotes"],
  ]) {
    await nextRequestIs(world, session);
    expect(await verdictOf(requireUser)).toBe(step);
    const response = await call();
    expect([response.status, response.headers.get("content-type")]).toEqual([401, "application/problem+json"]);
  }
});

test("with require2fa, admits neither an account without a factor nor a browser that skipped it", async () => {
  const person = await enrolledPerson(world);
  const answer = { kind: "totp", value: person.code() };
  const proved = ok(await passChallenge(world.ctx, await person.enterPassword(), answer, { trust: true }));
  const trusted = ok(
    await signInWithPassword(world.ctx, person.email, person.password, { trustTokens: [proved.trustToken] }),
  );
  const strict = withUser(() => new Response(), { require2fa: true });

  for (const [session, verdict, status] of [
    [proved, "admitted", 200],
    [trusted, "/step-up?next=%2Fnotes", 403],
    [await (await newPerson(world)).signIn(), "/settings/2fa/setup?notice=app-needs-2fa&next=%2Fnotes", 403],
  ]) {
    await nextRequestIs(world, session);
    expect(await verdictOf(requireUser)).toBe("admitted");
    for (const guard of [requireUser, requireRecentSignIn])
      expect(await verdictOf(() => guard({ require2fa: true }))).toBe(verdict);
    expect((await strict(new Request("http://localhost:3000/api/notes"), {})).status).toBe(status);
  }
});

test("asks for a new proof ten minutes after the last", async () => {
  await nextRequestIs(world, await (await enrolledPerson(world)).signIn());
  world.wait(10 * MINUTE - 1);
  expect(await verdictOf(requireRecentSignIn)).toBe("admitted");
  world.wait(1);
  expect(await verdictOf(requireRecentSignIn)).toBe("/step-up?next=%2Fnotes");
  expect(await verdictOf(requireUser)).toBe("admitted");
});

test("refuses a write to a route from another site", async () => {
  await nextRequestIs(world, await (await newPerson(world)).signIn());
  expect((await call({ method: "POST", headers: { origin: "http://other.localhost:3000" } })).status).toBe(403);
  expect((await call({ method: "POST", headers: { origin: "http://localhost:3000" } })).status).toBe(200);
});

test("a link with a team's earlier short name leads on, for its members alone", async () => {
  const team = await newTeam(world);
  ok(await setSlug(world.ctx, await team.member(), `new-${team.slug}`));
  await nextRequestIs(world, await team.owner.signIn());
  expect((await requireTeam(team.slug, "admin")).team.slug).toBe(`new-${team.slug}`);
  await nextRequestIs(world, await (await newPerson(world)).signIn());
  await expect(requireTeam(team.slug, "member")).rejects.toThrow("404");
});
