import { accessTo } from "@/lib/apps/access-facts";
import { NEW_APP } from "@/lib/apps/app-form";
import { addApp, updateApp } from "@/lib/apps/apps";
import { makePersonalToken } from "@/lib/apps/personal-tokens";
import { help } from "@/lib/operator/organisation/help-desk";
import { after, DAY, HOUR } from "@/lib/platform/clock";
import { requestOverride } from "@/lib/recovery/overrides/request";
import { byCommand } from "@/test/actors";
import { enrolledPerson, newPerson, sessionsIn } from "@/test/people";
import { proxiedApp } from "@/test/proxy";
import { addSecurityKey, signInWithKey } from "@/test/security-key";
import { personWithRole } from "@/test/sources";
import { newTeam } from "@/test/teams";
import { ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { findAccess } from "./app-access";
import { makeReport } from "./report";

const world = setUpWorld({ TRUSTED_PROXIES: "127.0.0.1" });
const rowsOf = async (app) => (await findAccess(world.ctx, app, undefined, Infinity)).items;
const inDays = (days) => after(world.ctx.clock(), days * DAY);

/** A team with someone of each kind, and the best session that each can have. */
async function mixedTeam() {
  const team = await newTeam(world);
  const [bare, keyed, stranger, gone] = [
    await team.add(await newPerson(world)),
    await team.add(await enrolledPerson(world)),
    await enrolledPerson(world),
    await team.add(await enrolledPerson(world)),
  ];
  const key = await addSecurityKey(world, await keyed.signIn());
  await gone.set({ disabledAt: world.ctx.clock() });
  const sessions = [
    await team.owner.signIn(),
    await bare.signIn(),
    await sessionsIn(world)(await signInWithKey(world, key)),
    await stranger.signIn(),
  ];
  return { team, people: [team.owner, bare, keyed, stranger, gone], sessions };
}

test("lists whom the decision admits, under every rule, and names the step that others lack", async () => {
  const { team, people, sessions } = await mixedTeam();
  const limited = { teamSlugs: [team.slug] };
  for (const [settings, expected] of [
    [{}, "now now now now -"],
    [limited, "now now now - -"],
    [{ ...limited, requiresFactor: true }, "now enrol now - -"],
    [{ requiresPasskey: true }, "add-passkey add-passkey now add-passkey -"],
    [{ closed: true }, "- - - - -"],
  ]) {
    const app = await proxiedApp(world, settings);
    const rows = await rowsOf(app);
    const listed = people
      .map(({ id }) => rows.find((row) => row.id === id))
      .map((row) => (row ? (row.firstMust ?? "now") : "-"));
    expect(listed.join(" ")).toBe(expected);
    for (const [index, session] of sessions.entries())
      expect((await accessTo(world.ctx, app, session)).ok).toBe(listed[index] === "now");
  }
});

test("does not hide someone who is overdue or dormant, nor offer RADIUS to someone with no code", async () => {
  const team = await newTeam(world);
  const [late, dormant] = [await team.add(await newPerson(world)), await team.add(await newPerson(world))];
  await dormant.set({ managed: true });
  const vpn = ok(
    await addApp(byCommand(world.ctx), {
      ...NEW_APP,
      name: "VPN",
      radiusAddresses: ["10.9.0.1"],
      teamSlugs: [team.slug],
    }),
  ).app;
  await team.require(0);
  world.wait(31 * DAY);
  const steps = async (app) => Object.fromEntries((await rowsOf(app)).map(({ id, firstMust }) => [id, firstMust]));
  const both = { [team.owner.id]: null, [dormant.id]: "help-desk-code" };
  expect(await steps(await proxiedApp(world, { teamSlugs: [team.slug] }))).toEqual({ ...both, [late.id]: "enrol" });
  expect(await steps(vpn)).toEqual({ ...both, [late.id]: "add-authenticator" });
});

test("says why and when each last entered, through a change of the app's name, and pages with nobody twice", async () => {
  const team = await newTeam(world);
  const [member, session] = [await team.add(await enrolledPerson(world)), await team.owner.signIn()];
  const app = await proxiedApp(world, { teamSlugs: [team.slug], groups: [`staff=${team.slug}`] });
  await team.key(session);
  await app.passFor(session);
  const enteredAt = world.ctx.clock();
  world.wait(HOUR);
  await (await proxiedApp(world)).passFor(await member.signIn());
  const renamed = ok(await updateApp(byCommand(world.ctx), app.id, { name: "Handbook" })).app;
  const rows = await rowsOf(renamed);
  expect(rows[0]).toMatchObject({ kind: "service-account", why: `Service account of ${team.slug}` });
  expect(rows.find(({ id }) => id === team.owner.id)).toMatchObject({
    why: `Member of ${team.slug}`,
    groups: ["staff"],
    lastEnteredAt: enteredAt,
  });
  expect(rows.find(({ id }) => id === member.id).lastEnteredAt).toBeNull();
  const first = await findAccess(world.ctx, renamed, undefined, 1);
  expect([...first.items, ...(await findAccess(world.ctx, renamed, first.next, 1)).items]).toEqual(rows);
});

test("the report counts each kind of factor by team and by app, and leaves out whoever can't sign in", async () => {
  const { team, people } = await mixedTeam();
  const app = await proxiedApp(world, { name: "Ledger", teamSlugs: [team.slug], requiresFactor: true });
  const report = await makeReport(world.ctx);
  expect(report.teams.find(({ id }) => id === team.id)).toMatchObject({
    requires: "nothing",
    people: 3,
    passkey: 1,
    authenticator: 2,
    none: 1,
  });
  expect(report.apps.find(({ id }) => id === app.id)).toMatchObject({
    requires: "2fa",
    people: 2,
    passkey: 1,
    none: 0,
  });
  const lines = people
    .map(({ id }) => report.people.find((person) => person.id === id))
    .map((line) => line && `${line.factors} ${line.apps.includes("Ledger")}`);
  expect(lines).toEqual([
    "authenticator true",
    " false",
    "passkey,authenticator true",
    "authenticator false",
    undefined,
  ]);
});

test("the report names every exception with its reason and its end, until that has come", async () => {
  const [team, desk] = [await newTeam(world), await personWithRole(world, "help-desk")];
  const [bare, graced, asking] = [
    await newPerson(world),
    await team.add(await newPerson(world)),
    await team.add(await enrolledPerson(world)),
  ];
  const [helped, lost] = [await enrolledPerson(world), await enrolledPerson(world)];
  const app = await proxiedApp(world, {
    name: "Calendar",
    teamSlugs: [team.slug],
    publicPaths: ["/feed"],
    personalTokens: true,
    guardsPreflights: true,
  });
  const session = await team.owner.signIn();
  await team.require(14);
  await helped.set({ managed: true });
  ok(await help(desk.ctx, helped.id, "override", "Called back."));
  ok(await requestOverride(world.ctx, await asking.enterPassword(), team.id));
  await lost.startRecovery();
  await team.key(session);
  ok(await makePersonalToken(world.ctx, session, { appId: app.id, name: "Phone", days: 20 }));
  const robot = await world.ctx.db.serviceAccount.findFirst({ where: { teamId: team.id } });
  const subjects = [
    ...[bare, graced, asking, helped, lost, team.owner].map(({ email }) => email),
    "Calendar",
    robot.name,
  ];
  const ours = async () => (await makeReport(world.ctx)).exceptions.filter(({ subject }) => subjects.includes(subject));

  const line = (kind, subject, words, until) => ({ kind, subject, reason: expect.stringContaining(words), until });
  expect(await ours()).toEqual([
    line("grace", graced.email, `The team ${team.slug} requires a second factor`, inDays(14)),
    line("override", asking.email, "not yet decided", inDays(7)),
    line("override", helped.email, `${desk.email} (help desk). Their reason: Called back.`, inDays(1)),
    line("recovery", lost.email, "Asked for by mail", inDays(2)),
    line("no-factor", bare.email, "Nothing requires one", null),
    line("service-account", robot.name, "1 working key", inDays(365)),
    line("personal-token", team.owner.email, "“Phone” opens Calendar", inDays(20)),
    line("public-path", "Calendar", "/feed", null),
    line("app-without-factor", "Calendar", "1 account with no factor", null),
  ]);
  await lost.waitOutRecovery();
  world.wait(21 * DAY);
  const later = await ours();
  expect(later.filter(({ subject }) => subject.includes("@")).map(({ kind }) => kind)).toEqual([
    "no-factor",
    "no-factor",
  ]);
  expect(later).toContainEqual(line("no-factor", graced.email, "their deadline has passed", null));
});
