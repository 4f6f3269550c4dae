import { operatorAddresses } from "@/lib/accounts/active";
import { inviteAsOperator } from "@/lib/operator/invitations";
import { resendAccountInvitation, sendDueInvitations } from "@/lib/operator/organisation/joiners";
import { setManaged } from "@/lib/operator/organisation/managed";
import { addToTeam, removeFromTeam } from "@/lib/operator/organisation/members";
import { setPeriod } from "@/lib/operator/organisation/periods";
import { askForAddress, moveToAddress } from "@/lib/operator/profiles";
import { setLesserRole } from "@/lib/operator/role";
import { setDisabled } from "@/lib/operator/users";
import { after, DAY } from "@/lib/platform/clock";
import { actingAs, transaction } from "@/lib/platform/context";
import { parseMoment } from "@/lib/platform/text/dates";
import { mandatesOf, setMandate } from "@/lib/policy/mandates/mandates";
import { requestPasswordReset, resetPassword } from "@/lib/self-service/password";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { activateAccount } from "@/lib/sign-in/sign-up/activate";
import { sweep } from "@/server/sweep";
import { byCommand } from "@/test/actors";
import { newEmail } from "@/test/addresses";
import { plainClient } from "@/test/oidc";
import { enrolledPerson, newPerson, PASSWORD, standingOf } from "@/test/people";
import { accountOf, claim, dayFrom, newSource, personWithRole, teamNamesOf } from "@/test/sources";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import { describe, expect, onTestFinished, test } from "vitest";

const world = setUpWorld();
const who = (lines) => lines.map((line) => line.who);
const signIn = async ({ email }) => codeOf(await signInWithPassword(world.ctx, email, PASSWORD));

describe("a joiner", () => {
  test("gets a managed account in a managed team, and one mail, whatever the mandates", async () => {
    await transaction(world.ctx, (tx) => setMandate(tx, null, "2fa", 14));
    onTestFinished(() => world.ctx.db.mandate.deleteMany());
    const source = newSource(world);
    const ann = source.row({ name: "Ann Ash", team: "Sales", username: `u${source.name}` });
    expect((await source.sync([ann])).joined).toEqual([{ who: ann.email, what: "Ann Ash; Sales" }]);
    expect(await accountOf(world, ann)).toMatchObject({
      managed: true,
      sourceName: source.name,
      externalId: "1",
      name: "Ann Ash",
      username: ann.username,
      operator: false,
    });
    expect(await source.team("Sales")).toMatchObject({ managed: true });
    expect(await teamNamesOf(world, ann)).toEqual(["Sales"]);

    await sweep(world.ctx);
    expect(await world.ctx.db.queuedMail.count({ where: { recipient: ann.email } })).toBe(1);
    await claim(world, ann);
    await sweep(world.ctx);
    expect(await world.takeSubjects(ann.email)).toEqual([]);
    expect(await signIn(ann)).toBe("accepted");
    expect((await accountOf(world, ann)).passwordResetAt).toBeNull();
  });

  test("gets no mail before their first day, and their grace runs from it", async () => {
    const source = newSource(world);
    const ann = source.row({ team: "Sales", start: dayFrom(world, 20) });
    await source.sync([ann]);
    const { id } = await source.team("Sales");
    await transaction(world.ctx, (tx) => setMandate(tx, id, "2fa", 7));
    await source.sync([{ ...ann, username: `u${source.name}` }]);
    ok(await requestPasswordReset(world.ctx, ann.email));
    await sweep(world.ctx);
    expect(await world.takeSubjects(ann.email)).toEqual([]);

    world.wait(20 * DAY);
    await times(3, () => sendDueInvitations(world.ctx));
    expect(await world.takeSubjects(ann.email)).toEqual(["You are invited to Sallyport"]);
    const account = await accountOf(world, ann);
    expect((await mandatesOf(world.ctx, account.id))[0].deadline).toEqual(after(account.startsAt, 7 * DAY));
  });

  test("is held back by a run that sends no mail, until they are invited or ask for a link", async () => {
    const source = newSource(world);
    const [ann, bo] = source.rows(2);
    await source.sync([ann, bo], { sendsMail: false });
    await sweep(world.ctx);
    expect([...(await world.takeSubjects(ann.email)), ...(await world.takeSubjects(bo.email))]).toEqual([]);

    expect(ok(await inviteAsOperator(byCommand(world.ctx), ann.email)).invited).toEqual([ann.email]);
    await claim(world, ann);
    ok(await requestPasswordReset(world.ctx, bo.email));
    ok(await resetPassword(world.ctx, await world.takeToken(bo.email, "/reset-password"), PASSWORD));
    expect(await accountOf(world, bo)).toMatchObject({ passwordResetAt: null, invitation: null });
    expect(await world.takeSubjects(bo.email)).toEqual([]);
  });

  test("has an invitation that works once, and never replaces a password", async () => {
    const source = newSource(world);
    const ann = source.row();
    await source.sync([ann]);
    const first = await world.takeToken(ann.email, "/activate");
    const { id } = await accountOf(world, ann);
    ok(await resendAccountInvitation(byCommand(world.ctx), id));
    const second = await world.takeToken(ann.email, "/activate");
    expect(tally(await times(2, (at) => activateAccount(world.ctx, [first, second][at], PASSWORD)))).toEqual({
      accepted: 1,
      "link-dead": 1,
    });
    expect(codeOf(await resendAccountInvitation(byCommand(world.ctx), id))).toBe("has-way-in");
  });

  test("is invited at the right address once a slip in it is mended, and the wrong one loses its link", async () => {
    const source = newSource(world);
    const [slip, mended] = [source.row(), newEmail()];
    await source.sync([slip]);
    const token = await world.takeToken(slip.email, "/activate");
    await source.sync([{ ...slip, email: mended }]);
    await sweep(world.ctx);
    expect(codeOf(await activateAccount(world.ctx, token, PASSWORD))).toBe("link-dead");
    expect(await world.takeSubjects(mended)).toEqual(["You are invited to Sallyport"]);
  });

  test("who has left already gets no account", async () => {
    const source = newSource(world);
    const rows = [source.row({ status: "Terminated" }), source.row({ status: "Active", end: dayFrom(world, -2) })];
    expect((await source.sync(rows)).counts.joined).toBe(0);
  });
});

test("a mover changes teams, and keeps what an operator gave them", async () => {
  const source = newSource(world);
  const [ann, bo] = [source.row({ team: "Sales" }), source.row({ team: "Legal" })];
  await source.sync([ann, bo]);
  const { id } = await accountOf(world, ann);
  ok(await addToTeam(byCommand(world.ctx), (await source.team("Legal")).id, id));
  expect(codeOf(await removeFromTeam(byCommand(world.ctx), (await source.team("Sales")).id, id))).toBe("set-by-source");

  expect((await source.sync([{ ...ann, team: "Support" }, bo])).moved).toEqual([
    { who: ann.email, what: "out of Sales; into Support" },
  ]);
  expect(await teamNamesOf(world, ann)).toEqual(["Legal", "Support"]);
});

test("a leaver is out of every app at once, and comes back with their factors", async () => {
  const [source, ann] = [newSource(world), await enrolledPerson(world)];
  const [row, other] = [source.row({ email: ann.email, team: "Sales" }), source.row({ team: "Sales" })];
  expect(who((await source.sync([row, other])).adopted)).toEqual([ann.email]);
  const app = await plainClient(world, { teamSlugs: [(await source.team("Sales")).slug] });
  const session = await ann.signIn();
  const tokens = await app.tokensFor(session);

  expect(who((await source.sync([other])).left)).toEqual([ann.email]);
  expect([await standingOf(world, session), await app.accepts(tokens), await signIn(ann)]).toEqual([
    "ended",
    false,
    "account-disabled",
  ]);
  expect(who((await source.sync([row, other])).returned)).toEqual([ann.email]);
  expect((await ann.enterPassword()).standing).toBe("pending");
  await app.tokensFor(await ann.signIn());
});

test.each(["before", "after"])("a source does not enable someone whom an operator disabled %s it did", async (when) => {
  const source = newSource(world);
  const ann = source.row({ status: "active" });
  await source.sync([ann]);
  const disable = async () => ok(await setDisabled(byCommand(world.ctx), (await accountOf(world, ann)).id, true));
  if (when === "before") await disable();
  await source.sync([{ ...ann, status: "inactive" }]);
  if (when === "after") await disable();
  expect((await source.sync([ann])).skipped).toEqual([
    { who: ann.email, what: expect.stringContaining("An operator disabled") },
  ]);
  expect((await accountOf(world, ann)).disabledAt).not.toBeNull();
  const asSource = actingAs(world.ctx, { kind: "source", name: source.name, sendsMail: true });
  expect(codeOf(await setDisabled(asSource, (await accountOf(world, ann)).id, false))).toBe("disabled-by-operator");
});

describe("who is who", () => {
  test("follows the id through a change of address, which can't be undone", async () => {
    const [source, ann, email] = [newSource(world), await newPerson(world), newEmail()];
    const row = source.row({ email: ann.email });
    await source.sync([row]);
    await world.takeMail(ann.email);
    await source.sync([{ ...row, email }]);
    expect((await accountOf(world, { email })).id).toBe(ann.id);
    for (const address of [ann.email, email])
      expect(await world.takeMail(address)).toEqual([expect.not.objectContaining({ escape: expect.anything() })]);
  });

  test("never gives a leaver's account to whoever gets their address", async () => {
    const source = newSource(world);
    const [old, other] = source.rows(2);
    await source.sync([old, other]);
    await source.sync([other]);
    for (const id of ["77", ""]) {
      expect(who((await source.sync([{ ...old, id }, other])).skipped)).toEqual([old.email]);
      expect(await accountOf(world, old)).toMatchObject({ externalId: old.id, disabledAt: expect.any(Date) });
    }
    // The way on, if it is the same person under a new number.
    ok(await setManaged(byCommand(world.ctx), (await accountOf(world, old)).id, false));
    await source.sync([{ ...old, id: "77" }, other]);
    expect(await accountOf(world, old)).toMatchObject({ externalId: "77", disabledAt: null });
  });

  test("moves nobody onto a neighbour's account when the ids shift against the rows", async () => {
    const source = newSource(world);
    const rows = source.rows(3);
    await source.sync(rows);
    const shifted = [source.row(), ...rows].map((row, at) => ({ ...row, id: String(at + 1) }));
    for (let run = 0; run < 2; run++)
      expect((await source.sync(shifted)).counts).toMatchObject({ skipped: 4, changed: 0, joined: 0 });
  });

  test("frees a leaver's address for someone new, once an operator has moved the old account away", async () => {
    const source = newSource(world);
    const [old, other] = source.rows(2);
    await source.sync([old, other]);
    await source.sync([other]);
    const { id } = await accountOf(world, old);
    ok(await askForAddress(byCommand(world.ctx), id, newEmail()));
    expect((await source.sync([source.row({ email: old.email }), other])).counts.joined).toBe(1);
    expect((await accountOf(world, old)).id).not.toBe(id);
  });

  test("gives nobody an account for having its holder's id or username after them", async () => {
    const source = newSource(world);
    const [ann, john] = [
      source.row({ name: "Ann Ash" }),
      { email: newEmail(), name: "John Smith", username: `u${source.name}` },
    ];
    await source.sync([ann, john]);
    await source.sync([ann]);
    const [bob, jane] = [
      { ...ann, email: newEmail(), name: "Bob Berg" },
      { ...john, email: newEmail(), name: "Jane Smith" },
    ];
    expect(who((await source.sync([bob, jane])).joined)).toEqual([jane.email]);
    expect([await accountOf(world, bob), (await accountOf(world, john)).name]).toEqual([null, "John Smith"]);
  });

  test("keeps someone in whose next contract is listed already", async () => {
    const source = newSource(world);
    const now = source.row({ team: "Sales", start: dayFrom(world, -90), end: dayFrom(world, 30) });
    await source.sync([now, { ...now, team: "Legal", start: dayFrom(world, 31), end: "" }]);
    expect(await accountOf(world, now)).toMatchObject({ startsAt: parseMoment(now.start, "start"), endsAt: null });
    expect(await teamNamesOf(world, now)).toEqual(["Sales"]);
  });

  test("takes someone out of an earlier source's teams when another takes them on", async () => {
    const [contractors, staff] = [newSource(world), newSource(world)];
    const ann = contractors.row({ team: "Contractors" });
    await contractors.sync([ann]);
    ok(await setManaged(byCommand(world.ctx), (await accountOf(world, ann)).id, false));
    await staff.sync([{ ...ann, team: "Sales" }]);
    expect(await teamNamesOf(world, ann)).toEqual(["Sales"]);
  });

  test("takes nothing from another source", async () => {
    const [first, second] = [newSource(world), newSource(world)];
    const ann = first.row({ username: `u${first.name}` });
    await first.sync([ann]);
    expect((await second.sync([ann])).skipped[0].what).toContain(`belongs to the source ${first.name}`);
    for (const left of [{ status: "inactive" }, { end: "2020-01-01" }])
      expect((await second.sync([{ ...ann, ...left }])).skipped).toEqual([
        { who: ann.email, what: expect.stringContaining(`still open, because it follows the source ${first.name}`) },
      ]);
    await second.sync([{ ...ann, email: newEmail() }]);
    expect(await accountOf(world, ann)).toMatchObject({ sourceName: first.name, disabledAt: null });
    const asSecond = actingAs(world.ctx, { kind: "source", name: second.name, sendsMail: true });
    expect(codeOf(await setDisabled(asSecond, (await accountOf(world, ann)).id, true))).toBe("not-permitted");
  });

  test("finds an account by its username the first time, and knows a sheet with no ids by address", async () => {
    const [source, ann] = [newSource(world), await newPerson(world)];
    const { username } = await accountOf(world, ann);
    const row = { email: newEmail(), username };
    await source.sync([row]);
    expect((await source.sync([row])).counts).toMatchObject({ unchanged: 1, changed: 0 });
    await source.sync([{ ...row, id: "5" }]);
    expect(await accountOf(world, row)).toMatchObject({ id: ann.id, externalId: "5" });
  });

  test("skips an address whose domain has no dot, as an invitation does", async () => {
    const source = newSource(world);
    const { skipped, joined } = await source.sync([source.row({ email: "tim@acme" }), source.row()]);
    expect([skipped[0].what, joined.length]).toEqual([expect.stringContaining("“tim@acme” is not an address"), 1]);
  });

  test("joins a person's rows, and skips two people who share an address", async () => {
    const source = newSource(world);
    const [ann, bo] = source.rows(2, { status: "Active" });
    const report = await source.sync([
      { ...ann, team: "Old", status: "Terminated" },
      { ...ann, team: "Sales" },
      { ...ann, team: "Legal" },
      bo,
      { ...bo, id: "99" },
    ]);
    expect(await teamNamesOf(world, ann)).toEqual(["Legal", "Sales"]);
    expect([who(report.skipped), await accountOf(world, bo)]).toEqual([[bo.email, bo.email], null]);
  });

  test("makes its own team beside a user's of the same name", async () => {
    const [source, theirs] = [newSource(world), await newTeam(world, "Finance")];
    await source.sync([source.row({ team: "Finance" })]);
    expect((await source.team("Finance")).id).not.toBe(theirs.id);
    expect(await world.ctx.db.membership.count({ where: { teamId: theirs.id } })).toBe(1);
  });
});

describe("an error is never an absence", () => {
  test.each([
    ["a date that can't be read", { end: "soon" }],
    ["a failed formula", { team: "#N/A" }],
    ["a slip in the address", { email: "ann@@example.test" }],
    ["no status", { status: "" }],
    ["a cell too many", { id: "Smith,1" }],
    ["neither id nor address", { id: "", email: "" }],
    ["no id, and a slip in the address", { id: "", email: "ann@", name: "" }],
  ])("a row with %s leaves its account as it is", async (_, slip) => {
    const source = newSource(world);
    const [ann, bo] = source.rows(2, { team: "Sales", status: "Active" });
    await source.sync([ann, bo]);
    const before = await accountOf(world, ann);
    expect((await source.sync([{ ...ann, ...slip }, bo])).counts.skipped).toBeGreaterThan(0);
    expect([await accountOf(world, ann), await teamNamesOf(world, ann)]).toEqual([before, ["Sales"]]);
  });

  test("a column that is gone changes nothing, and an empty date takes away only the source's own", async () => {
    const source = newSource(world);
    const [ann, bo] = [source.row({ team: "Sales", end: dayFrom(world, 30) }), source.row({ end: "" })];
    await source.sync([ann, bo]);
    const endsAt = after(world.ctx.clock(), DAY);
    expect(codeOf(await setPeriod(byCommand(world.ctx), (await accountOf(world, ann)).id, { endsAt }))).toBe(
      "set-by-source",
    );
    ok(await setPeriod(byCommand(world.ctx), (await accountOf(world, bo)).id, { endsAt }));
    await source.sync([{ ...ann, end: "" }, bo]);
    expect([(await accountOf(world, ann)).endsAt, (await accountOf(world, bo)).endsAt]).toEqual([null, endsAt]);

    await source.sync([ann, bo]);
    await source.sync([ann, bo].map(({ id, email }) => ({ id, email })));
    expect(await accountOf(world, ann)).toMatchObject({ name: ann.name, endsAt: expect.any(Date) });
    expect(await teamNamesOf(world, ann)).toEqual(["Sales"]);
  });
});

describe("a plan that takes much away", () => {
  test.each([
    [10, 5, "accepted"],
    [30, 6, "accepted"],
    [29, 6, "sync-stopped"],
  ])("of %i people, with %i leavers: %s", async (size, leavers, code) => {
    const source = newSource(world);
    const rows = source.rows(size);
    await source.sync(rows, { sendsMail: false });
    expect(codeOf(await source.run(rows.slice(leavers)))).toBe(code);
    const disabled = () => world.ctx.db.user.count({ where: { sourceName: source.name, disabledAt: { not: null } } });
    expect(await disabled()).toBe(code === "accepted" ? leavers : 0);
    await source.sync(rows.slice(leavers), { force: true });
    expect(await disabled()).toBe(leavers);
  });

  test("stops where it would empty a team, or end many by their dates", async () => {
    const source = newSource(world);
    const rows = source.rows(6, { team: "Sales" });
    await source.sync(rows);
    expect((await source.run(rows.map((row) => ({ ...row, team: "Revenue" })))).item).toBe(
      "It would empty the team “Sales” of its 6 members.",
    );
    expect(codeOf(await source.run(rows.map((row) => ({ ...row, end: dayFrom(world, -1) }))))).toBe("sync-stopped");
    expect(codeOf(await source.run(rows.map((row) => ({ ...row, start: dayFrom(world, 9) }))))).toBe("sync-stopped");
    expect(await source.team("Revenue")).toBeNull();
  });
});

test("a source never moves someone who has a role, nor shuts out the last operator", async () => {
  onTestFinished(() => world.ctx.db.user.updateMany({ data: { operator: false } }));
  const [source, first, second] = [
    newSource(world),
    await personWithRole(world, "operator"),
    await personWithRole(world, "operator"),
  ];
  const [one, two, other] = [source.row({ email: first.email }), source.row({ email: second.email }), source.row()];
  await source.sync([one, two, other]);
  expect((await source.sync([{ ...one, email: newEmail() }, two, other])).skipped[0].what).toContain(
    "role on the site",
  );
  expect(
    (await source.sync([one, two].map((row) => ({ ...row, end: dayFrom(world, 5) })).concat(other))).skipped[0].what,
  ).toContain("last operator");

  const { left, skipped } = await source.sync([other]);
  expect([left.length, skipped[0].what]).toEqual([1, expect.stringContaining("last operator")]);
  const [last] = await operatorAddresses(world.ctx);
  const asSource = actingAs(world.ctx, { kind: "source", name: source.name, sendsMail: true });
  const { id } = await accountOf(world, { email: last });
  expect(codeOf(await setDisabled(asSource, id, true))).toBe("last-operator-stays");
  expect(codeOf(await setPeriod(asSource, id, { endsAt: world.ctx.clock() }))).toBe("last-operator-stays");
  expect(codeOf(await moveToAddress(asSource, id, newEmail()))).toBe("not-permitted");
  expect(codeOf(await setLesserRole(asSource, id, "auditor"))).toBe("not-permitted");
});
