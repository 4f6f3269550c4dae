import { setVerified } from "@/lib/operator/teams";
import { findTeamEvents } from "@/lib/platform/audit/log";
import { DAY } from "@/lib/platform/clock";
import { allPages } from "@/lib/platform/database/paging";
import { deleteAccount } from "@/lib/self-service/delete-account";
import { byOperator } from "@/test/actors";
import { enrolledPerson, newPerson } from "@/test/people";
import { newTeam } from "@/test/teams";
import { codeOf, newEmail, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { acceptInvitation } from "./invitations/answer";
import { openInvitations } from "./invitations/open";
import { invite, withdrawInvitation } from "./invitations/send";
import { leaveTeam, removeMember, setRole } from "./members";
import { liftOwnMandates } from "./policy";
import { createTeam, deleteTeam, setSlug } from "./teams";

const world = setUpWorld();

test("gives each team its own address, and never that of a page", async () => {
  const session = await (await newPerson(world)).signIn();
  const slugs = [];
  for (const name of ["Zürich  Büro!", "Zurich Buro", "New", "営業部", "Außendienst", "Отдел продаж", "?!"])
    slugs.push(ok(await createTeam(world.ctx, session, name)).team.slug);
  expect(slugs).toEqual([
    "zurich-buro",
    expect.stringMatching(/^zurich-buro-\w+$/),
    expect.stringMatching(/^new-\w+$/),
    "yingyebu",
    "aussendienst",
    "otdel-prodazh",
    "team",
  ]);
});

test("allows 20 new teams a day, and counts none that was refused", async () => {
  const session = await (await newPerson(world)).signIn();
  expect(await times(3, () => createTeam(world.ctx, session, " "))).toMatchObject(Array(3).fill({ ok: false }));
  const made = await times(21, () => createTeam(world.ctx, session, "Many"));
  expect(made.filter(({ ok }) => !ok).map(codeOf)).toEqual(["too-many-teams"]);
});

test("lets an owner, and nobody else, choose a short name that is free", async () => {
  const team = await newTeam(world);
  const admin = await team.add(await enrolledPerson(world), "admin");
  const create = async (slug) => createTeam(world.ctx, await admin.signIn(), "営業部", slug);
  expect(ok(await create(" Eigyo ")).team.slug).toBe("eigyo");
  expect([await create("eigyo"), await create("new"), await create("a/b")].map(codeOf)).toEqual([
    "slug-taken",
    "slug-taken",
    "slug-unusable",
  ]);
  expect(codeOf(await setSlug(world.ctx, await team.member(admin), "sales"))).toBe("role-too-low");
  expect(codeOf(await setSlug(world.ctx, await team.member(), "eigyo"))).toBe("slug-taken");
  ok(await setSlug(world.ctx, await team.member(), "sales"));
  expect((await team.member()).team.slug).toBe("sales");
  expect(codeOf(await create(team.slug))).toBe("slug-taken");
});

test("lists every open invitation, page by page, and lets no void one block a batch", async () => {
  const team = await newTeam(world);
  const [admin, former] = [
    await team.add(await enrolledPerson(world), "admin"),
    await team.add(await enrolledPerson(world), "owner"),
  ];
  ok(await invite(world.ctx, await team.member(former), "void@example.test", "owner"));
  ok(await setRole(world.ctx, await team.member(), former.id, "member"));
  const emails = Array.from({ length: 205 }, (_, n) => `n${n}@example.test`);
  ok(
    await invite(world.ctx, await team.member(admin), ["void@example.test", ...emails.slice(0, 100)].join(), "member"),
  );
  world.wait(1000);
  ok(await invite(world.ctx, await team.member(admin), emails.slice(100).join(), "member"));

  const listed = [];
  for await (const page of allPages((cursor) => openInvitations(world.ctx, { teamId: team.id }, cursor)))
    listed.push(...page);
  expect(listed.map(({ email }) => email).sort()).toEqual([...emails, "void@example.test"].sort());
});

test("lets the only owner, who can't leave, lift what holds them", async () => {
  const team = await newTeam(world);
  const heir = await team.add(await newPerson(world), "owner");
  await team.require(0);
  expect(codeOf(await liftOwnMandates(world.ctx, await team.member(heir)))).toBe("role-too-low");
  ok(await leaveTeam(world.ctx, await team.member()));
  expect((await heir.signIn()).standing).toBe("must-enrol");
  ok(await liftOwnMandates(world.ctx, await team.member(heir)));
  expect((await heir.signIn()).standing).toBe("full");
});

test("tells a member who loses a role, and all who lose their team", async () => {
  const team = await newTeam(world);
  const other = await team.add(await enrolledPerson(world), "owner");
  ok(await setRole(world.ctx, await team.member(), other.id, "member"));
  expect((await world.takeMail(other.email))[0]?.paragraphs[0]).toContain("It was owner");
  ok(await deleteTeam(world.ctx, await team.member()));
  expect(await world.takeSubjects(other.email)).toEqual([expect.stringContaining("was deleted")]);
});

test("lets only the invited address accept, once, within a week", async () => {
  const [team, person, other] = [await newTeam(world), await newPerson(world), await newPerson(world)];
  const { id } = await team.invitation(person);
  expect(codeOf(await acceptInvitation(world.ctx, await other.signIn(), id))).toBe("invitation-gone");
  const session = await person.signIn();
  expect(tally(await times(4, () => acceptInvitation(world.ctx, session, id)))).toEqual({
    accepted: 1,
    "invitation-gone": 3,
  });

  const late = await team.invitation(other);
  world.wait(7 * DAY);
  expect(codeOf(await acceptInvitation(world.ctx, await other.signIn(), late.id))).toBe("invitation-gone");
});

test("voids the invitations of an admin who loses the role", async () => {
  const [team, friend] = [await newTeam(world), await newPerson(world)];
  const admin = await team.add(await newPerson(world), "admin");
  const { id } = await team.invitation(friend, "admin", admin);
  ok(await removeMember(world.ctx, await team.member(), admin.id));
  expect((await openInvitations(world.ctx, { email: friend.email })).items).toEqual([]);
  expect(codeOf(await acceptInvitation(world.ctx, await friend.signIn(), id))).toBe("invitation-gone");
});

test("lets no admin make, change or remove an owner", async () => {
  const team = await newTeam(world);
  const admin = await team.add(await newPerson(world), "admin");
  const by = await team.member(admin);
  const outcomes = [
    await invite(world.ctx, by, newEmail(), "owner"),
    await setRole(world.ctx, by, admin.id, "owner"),
    await setRole(world.ctx, by, team.owner.id, "member"),
    await removeMember(world.ctx, by, team.owner.id),
    await deleteTeam(world.ctx, by),
    await withdrawInvitation(world.ctx, by, (await team.invitation({ email: "heir@example.test" }, "owner")).id),
    await invite(world.ctx, by, "heir@example.test", "member"),
  ];
  expect(tally(outcomes)).toEqual({ "role-too-low": 7 });
});

test("keeps the last owner from leaving, stepping down, being removed or deleting their account", async () => {
  const team = await newTeam(world, "Lonely");
  const by = await team.member();
  const outcomes = [
    await leaveTeam(world.ctx, by),
    await setRole(world.ctx, by, by.userId, "admin"),
    await removeMember(world.ctx, by, by.userId),
    await deleteAccount(world.ctx, await team.owner.signIn()),
  ];
  expect(outcomes).toEqual(Array(4).fill({ ok: false, code: "last-owner", item: "Lonely" }));
  ok(await deleteTeam(world.ctx, by));
  ok(await deleteAccount(world.ctx, await team.owner.signIn()));
});

test("leaves one owner when several go at once", async () => {
  const team = await newTeam(world);
  const [second, third] = [
    await team.add(await newPerson(world), "owner"),
    await team.add(await newPerson(world), "owner"),
  ];
  const [first, other, session] = [await team.member(), await team.member(second), await third.signIn()];
  await Promise.all([
    leaveTeam(world.ctx, first),
    setRole(world.ctx, other, second.id, "member"),
    deleteAccount(world.ctx, session),
  ]);
  expect(await world.ctx.db.membership.count({ where: { teamId: team.id, role: "owner" } })).toBe(1);
});

test("keeps from the team's log where a member or an operator was", async () => {
  const team = await newTeam(world);
  const person = await newPerson(world);
  ok(await acceptInvitation(world.ctx, await person.signIn(), (await team.invitation(person)).id));
  ok(await setVerified(byOperator(world.ctx, await (await newPerson(world)).signIn()), team.id, true));
  const { items } = await findTeamEvents(world.ctx, team.id, {});
  expect(items.slice(0, 2)).toMatchObject([
    { type: "team.verified-set", address: null },
    { type: "member.joined", address: null },
  ]);
});
