import { addApp, removeApp, renewSecret, updateApp } from "@/lib/apps/apps";
import { actingAs, transaction } from "@/lib/platform/context";
import { setSitePolicy } from "@/lib/policy/site";
import { rotateSigningKey } from "@/lib/protocols/oidc/signing-keys";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { renameTeam } from "@/lib/teams/teams";
import { byAdmin, byCommand, byOperator } from "@/test/actors";
import { enrolledPerson, newPerson } from "@/test/people";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { setBranding } from "./branding";
import { inviteAsOperator } from "./invitations";
import { setOperator } from "./role";
import { deleteAnyTeam, nameOwner, setVerified } from "./teams";
import { retryAllMail } from "./unsent-mail";
import { deleteUser, endSessionsOf, setDisabled } from "./users";

const world = setUpWorld();

async function newOperator() {
  const person = await enrolledPerson(world);
  await person.set({ operator: true });
  const session = await person.signIn();
  return { ...person, session, ctx: byOperator(world.ctx, session) };
}

test("only an operator or the command acts on an account", async () => {
  const [person, operator] = [await newPerson(world), await newOperator()];
  const actors = [
    world.ctx,
    byAdmin(world.ctx, operator.session),
    actingAs(world.ctx, { kind: "key", name: "Sync", hint: "sp_0", methods: ["password", "totp"] }),
    operator.ctx,
    byCommand(world.ctx),
  ];
  expect((await Promise.all(actors.map((ctx) => endSessionsOf(ctx, person.id)))).map(codeOf)).toEqual([
    "not-permitted",
    "not-permitted",
    "not-permitted",
    "accepted",
    "accepted",
  ]);
});

test("an operator names no operator, and neither disables nor deletes their own account", async () => {
  const [person, { id, ctx }] = [await newPerson(world), await newOperator()];
  const outcomes = [
    await setOperator(ctx, person.id, true),
    await setDisabled(ctx, id, true),
    await deleteUser(ctx, id),
  ];
  expect(outcomes.map(codeOf)).toEqual(["not-permitted", "own-account", "own-account"]);
});

test("an operator whose session ended after its guard changes nothing", async () => {
  const [person, operator] = [await newPerson(world), await newOperator()];
  ok(await endSessionsOf(byCommand(world.ctx), operator.id));
  expect(codeOf(await setDisabled(operator.ctx, person.id, true))).toBe("session-ended");
  await person.signIn();
});

test("a team's admin, and an operator whose session has ended, change nothing of the site, its apps or its teams", async () => {
  const [team, { id, email, session, ctx }] = [await newTeam(world), await newOperator()];
  const form = {
    name: "App",
    redirectUris: ["https://app.test/"],
    logoutUris: [],
    teamSlugs: [],
    requiresFactor: true,
  };
  const { app } = ok(await addApp(ctx, form));
  const refusalsOf = async (acting) => {
    const outcomes = await Promise.all([
      addApp(acting, form),
      updateApp(acting, app.id, { requiresFactor: false }),
      renewSecret(acting, app.id),
      removeApp(acting, app.id),
      rotateSigningKey(acting, false),
      nameOwner(acting, team.id, email),
      deleteAnyTeam(acting, team.id),
      inviteAsOperator(acting, "guest@example.test"),
      setSitePolicy(acting, { signUp: "invitation" }),
      setBranding(acting, { support: "thief@example.test" }),
      retryAllMail(acting),
    ]);
    return [...new Set(outcomes.map(codeOf))];
  };
  expect(await refusalsOf(byAdmin(world.ctx, session))).toEqual(["not-permitted"]);
  ok(await endSessionsOf(byCommand(world.ctx), id));
  expect(await refusalsOf(ctx)).toEqual(["session-ended"]);
});

test("an operator vouches for no name that they were not shown", async () => {
  const team = await newTeam(world, "Chess Club");
  ok(await renameTeam(world.ctx, await team.member(), "Finance"));
  expect(codeOf(await setVerified(byCommand(world.ctx), team.id, true, "Chess Club"))).toBe("team-renamed");
  ok(await setVerified(byCommand(world.ctx), team.id, true, "Finance"));
});

test("operations inside a transaction join it, with their events and mail", async () => {
  const people = [await newPerson(world), await newPerson(world)];
  const both = (last) =>
    transaction(byCommand(world.ctx), async (tx) => {
      for (const { id } of people) ok(await setDisabled(tx, id, true));
      last();
    });
  const traces = () =>
    Promise.all(
      people.map(async ({ email, password, events }) => [
        codeOf(await signInWithPassword(world.ctx, email, password)),
        (await events()).includes("account.disabled"),
        (await world.takeMail(email)).length,
      ]),
    );
  await expect(both(() => expect.unreachable("a fault"))).rejects.toThrow("a fault");
  expect(await traces()).toEqual(people.map(() => ["accepted", false, 0]));
  await both(() => {});
  expect(await traces()).toEqual(people.map(() => ["account-disabled", true, 1]));
});
