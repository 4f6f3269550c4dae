import { after, MINUTE } from "@/lib/platform/clock";
import { transaction } from "@/lib/platform/context";
import { setMandate } from "@/lib/policy/mandates/mandates";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { addMember } from "@/lib/teams/members";
import { setSlug } from "@/lib/teams/teams";
import { requireTeam } from "@/lib/web/session/session-guards";
import { enrolledPerson, newPerson } from "@/test/people";
import { nextRequestIs, verdictOf } from "@/test/request";
import { addSecurityKey, answerWithKey } from "@/test/security-key";
import { newTeam } from "@/test/teams";
import { ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { requireMember, requireRecentSignIn, requireUser, withMember, withUser } from "./guards";

const world = setUpWorld();

const route = withUser((_, { user, params }) => Response.json({ email: user.email, params }));
const call = (init = {}) => route(new Request("http://localhost:3000/api/notes", init), { params: 7 });

test("hands a fully signed-in user to the page and the route", async () => {
  const person = await enrolledPerson(world);
  await person.set({ name: "Ann Ash", username: "ann", language: "de" });
  await nextRequestIs(world, await person.signIn());
  expect(await requireUser()).toEqual({
    user: {
      ...{ id: person.id, email: person.email, name: "Ann Ash", username: "ann", language: "de", teams: [] },
      ...{ methods: ["password", "totp"], provedAt: world.ctx.clock() },
    },
  });
  expect(await (await call()).json()).toEqual({ email: person.email, params: 7 });
});

test("sends everyone else to the step that they are missing, and gives them a 401 on a route", async () => {
  const unsaved = await newPerson(world);
  const enrolling = await unsaved.signIn();
  await unsaved.connectApp(enrolling);

  for (const [session, step] of [
    [undefined, "/login?next=%2Fguarded"],
    [{ token: "made up" }, "/login?notice=session-ended&next=%2Fguarded"],
    [await unsaved.enterPassword(), "/login/2fa?next=%2Fguarded"],
    [enrolling, "/settings/2fa/setup?next=%2Fguarded"],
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
    [trusted, "/step-up?next=%2Fguarded", 403],
    [await (await newPerson(world)).signIn(), "/settings/2fa/setup?notice=app-needs-2fa&next=%2Fguarded", 403],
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
  expect(await verdictOf(requireRecentSignIn)).toBe("/step-up?next=%2Fguarded");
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

test("with requirePasskey, leads to adding one or using it, and admits no other factor", async () => {
  const person = await enrolledPerson(world);
  const strict = withUser(() => new Response(), { requirePasskey: true });
  async function verdictFor(session) {
    await nextRequestIs(world, session);
    const answer = await strict(new Request("http://localhost:3000/api/notes"), {});
    return [await verdictOf(() => requireUser({ requirePasskey: true })), answer.ok || (await answer.json()).code];
  }
  const session = await person.signIn();
  expect(await verdictFor(session)).toEqual([
    "/settings/2fa/passkey?notice=app-needs-passkey&next=%2Fguarded",
    "passkey-missing",
  ]);
  const key = await addSecurityKey(world, session);
  expect(await verdictFor(await person.signIn())).toEqual(["/step-up?with=passkey&next=%2Fguarded", "passkey-missing"]);
  expect(await verdictFor(ok(await answerWithKey(world, person, key)))).toEqual(["admitted", true]);
});

test("admits a member by their role, for as long as the membership lasts and the team's mandate is met", async () => {
  const [team, other, ann] = [await newTeam(world), await newTeam(world), await newPerson(world)];
  const where = { teamId: team.id, userId: ann.id };
  await transaction(world.ctx, (tx) => addMember(tx, team, ann, "admin"));
  await nextRequestIs(world, await ann.signIn());
  async function verdictAt(slug, options = {}) {
    const route = withMember(
      ({ name }) => name,
      (_, { team }) => Response.json({ code: team.role }),
      options,
    );
    const answer = await route(new Request("http://localhost:3000/"), { params: Promise.resolve({ name: slug }) });
    return [
      await verdictOf(() => requireMember(slug, options)).catch(({ digest }) => digest.slice(-3)),
      (await answer.json()).code,
    ];
  }
  const { user, team: own } = await requireMember(team.slug);
  expect([own, user.teams]).toEqual([
    { id: team.id, slug: team.slug, name: team.name, role: "admin", verified: false },
    [own],
  ]);
  expect(await verdictAt(team.slug, { role: "admin" })).toEqual(["admitted", "admin"]);
  for (const role of ["owner", "Admin"]) expect(await verdictAt(team.slug, { role })).toEqual(["404", "role-too-low"]);
  for (const slug of [other.slug, "", undefined]) expect(await verdictAt(slug)).toEqual(["404", "no-such-team"]);
  expect((await verdictAt(team.slug, { require2fa: true }))[1]).toBe("second-factor-missing");
  ok(await setSlug(world.ctx, await team.member(), `new-${team.slug}`));
  expect(await verdictAt(team.slug)).toEqual(["admitted", "admin"]);

  await transaction(world.ctx, (tx) => setMandate(tx, team.id, "2fa", 0));
  expect(await verdictAt(team.slug)).toEqual(["/settings/2fa/setup?next=%2Fguarded", "not-signed-in"]);
  await world.ctx.db.membership.updateMany({ where, data: { endsAt: after(world.ctx.clock(), MINUTE) } });
  world.wait(MINUTE);
  expect([await verdictAt(team.slug), (await requireUser()).user.teams]).toEqual([["404", "no-such-team"], []]);
});
