import { NO_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { applyConfig } from "@/lib/config-file/apply";
import { asYaml, exportConfig } from "@/lib/config-file/export";
import { readConfigFile } from "@/lib/config-file/read";
import { importUsers } from "@/lib/import/import-users";
import { DAY } from "@/lib/platform/clock";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { syncSource } from "@/lib/sources/run";
import { readSheet } from "@/lib/sources/sheet/read-sheet";
import { renameTeam } from "@/lib/teams/teams";
import { byCommand } from "@/test/actors";
import { filesOf, signInResult } from "@/test/imports";
import { enrolledPerson, newPerson, PASSWORD, sessionsIn } from "@/test/people";
import { proxiedApp } from "@/test/proxy";
import { scimSender } from "@/test/scim";
import { addSecurityKey, signInWithKey } from "@/test/security-key";
import { accountOf, newSource, personWithRole, sheetOf, teamNamesOf } from "@/test/sources";
import { newTeam } from "@/test/teams";
import { codeOf, newEmail, ok, setUpWorld } from "@/test/world";
import { hashSync } from "bcryptjs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { exportUsers } from "./export-users";

const [old, fresh] = [setUpWorld(), setUpWorld()];

const exported = async (world, withSecrets = true) =>
  text(ok(await exportUsers(byCommand(world.ctx), withSecrets)).pieces);
/** Only these people's entries, since the tests of this file share both sites. */
const entriesOf = async (people, world = old, withSecrets = true) =>
  JSON.parse(await exported(world, withSecrets)).filter(({ email }) => people.some((person) => person.email === email));
const bring = (content, options = {}) => importUsers(byCommand(fresh.ctx), filesOf(content), options);
const catchUp = () => fresh.wait(old.ctx.clock() - fresh.ctx.clock());

test("the config file and the export give the same people, teams and apps, and everyone's proofs work there", async () => {
  const [team, operator, bare] = [
    await newTeam(old, "Öl & Söhne"),
    await personWithRole(old, "operator"),
    await newPerson(old),
  ];
  const [peppered, keyed] = [{ email: newEmail() }, await team.add(await enrolledPerson(old), "admin")];
  const key = await addSecurityKey(old, await keyed.signIn());
  await bare.set({
    name: "NULL",
    managed: true,
    endsAt: new Date("2031-01-01"),
    highValue: true,
    contestedAt: old.ctx.clock(),
    displacedAddresses: { create: { email: newEmail(), toldUntil: old.ctx.clock() } },
    language: "ja",
  });
  await old.ctx.db.identity.create({
    data: {
      userId: bare.id,
      provider: "github",
      issuer: "i",
      subject: bare.id,
      founding: false,
      createdAt: old.ctx.clock(),
    },
  });
  ok(
    await importUsers(byCommand(old.ctx), filesOf([{ ...peppered, password_hash: hashSync(`${PASSWORD}pep`, 4) }]), {
      secret: "pep",
    }),
  );
  ok(await renameTeam(old.ctx, await team.member(), "IT Admins"));
  await team.setPolicy({ required: true, graceDays: 3, emailRecovery: false });
  await proxiedApp(old, {
    teamSlugs: [team.slug],
    groups: [`staff=${team.slug}`],
    claims: ["n=1"],
    publicPaths: ["/feed"],
    samlEntityId: "urn:x",
    samlAcs: ["https://x.test/acs"],
  });
  ok(await operator.answer(operator.backupCodes[0], "backup-code"));
  await team.owner.signIn();
  const people = [team.owner, keyed, operator, bare, peppered];
  const [config, entries] = [await exportConfig(old.ctx), await entriesOf(people)];

  catchUp();
  ok(await applyConfig(byCommand(fresh.ctx), ok(readConfigFile(asYaml(config))).file));
  expect(await bring(entries)).toMatchObject({
    created: 5,
    teamsCreated: 0,
    membershipsAdded: 2,
    rolesGiven: [operator.email],
    mustEnrol: [],
  });
  expect(await entriesOf(people, fresh)).toEqual(entries);
  const there = await exportConfig(fresh.ctx);
  expect([there.apps, there.teams.find(({ id }) => id === team.id)]).toEqual([
    config.apps,
    config.teams.find(({ id }) => id === team.id),
  ]);
  expect(await bring(entries)).toMatchObject({ created: 0, completed: 0, membershipsAdded: 0 });

  const signIn = (person) => signInResult(fresh, person.email, PASSWORD, person.key);
  expect(await signIn(team.owner)).toBe("code-already-used");
  fresh.wait(30_000);
  expect([await signIn(team.owner), await signIn(bare), await signIn(peppered)]).toEqual([
    "challenged",
    "full",
    "full",
  ]);
  expect((await sessionsIn(fresh)(await signInWithKey(fresh, key))).standing).toBe("full");
  const pending = await sessionsIn(fresh)(await signInWithPassword(fresh.ctx, operator.email, PASSWORD));
  const answer = (value) => passChallenge(fresh.ctx, pending, { kind: "backup-code", value });
  expect([codeOf(await answer(operator.backupCodes[0])), codeOf(await answer(operator.backupCodes[1]))]).toEqual([
    "backup-code-wrong",
    "accepted",
  ]);
});

test("a sheet and SCIM's sender go on where they left off", async () => {
  const [source, sender] = [newSource(old), await scimSender(old)];
  const rows = source.rows(2, { team: source.name });
  await source.sync(rows);
  const user = await sender.addUser();
  const [group, sent] = [await sender.addGroup(user), { email: user.userName }];
  ok(await bring(await entriesOf([...rows, sent])));

  const { report } = ok(
    await syncSource(byCommand(fresh.ctx), { name: source.name, kind: "sheet" }, () => readSheet(sheetOf(rows)), {}),
  );
  expect(Object.entries(report.counts).filter(([name, count]) => count > 0 && name !== "unchanged")).toEqual([]);
  const there = await scimSender(fresh);
  expect((await there.must("GET", `/Groups/${group.id}`)).members).toMatchObject([{ value: user.id }]);
  await there.patch(`/Groups/${group.id}`, { op: "remove", path: `members[value eq "${user.id}"]` });
  await there.patch(`/Users/${user.id}`, { op: "replace", value: { active: false } });
  expect([await teamNamesOf(fresh, sent), (await accountOf(fresh, sent)).disabledBySource]).toEqual([[], true]);
});

test("nobody comes out weaker: a passed deadline stays, a lost passkey is asked about, and a role needs its factor", async () => {
  const [team, operator] = [await newTeam(old), await personWithRole(old, "operator")];
  const late = await team.add(await newPerson(old));
  await addSecurityKey(old, await operator.signIn());
  await old.ctx.db.authenticator.deleteMany({ where: { userId: operator.id } });
  await team.require(1);
  old.wait(2 * DAY);
  catchUp();
  const moved = JSON.stringify(await entriesOf([late, operator])).replaceAll(
    '"host":"localhost"',
    '"host":"old.example.test"',
  );
  expect((await bring(moved)).problems).toMatchObject([
    { cause: `${operator.email} had a second factor, and no usable key came.` },
  ]);
  expect(await bring(moved, { mustEnrol: true })).toMatchObject({
    passkeysLost: [operator.email],
    rolesWithheld: [operator.email],
  });
  expect((await accountOf(fresh, operator)).operator).toBe(false);
  for (const { email } of [late, operator]) expect(await signInResult(fresh, email, PASSWORD)).toBe("must-enrol");
});

test("puts nobody into a team that a user made here under the same short name", async () => {
  const name = `Team ${newEmail().slice(0, 8)}`;
  const [theirs, squatter] = [await newTeam(old, name), await newTeam(fresh, name)];
  expect(await bring(await entriesOf([theirs.owner]))).toMatchObject({ teamsCreated: 1, teamsKeptApart: [name] });
  expect(await squatter.member(theirs.owner)).toBeNull();
});

test("holds no secret unless asked, is audited, tells the operators, and is only the command's", async () => {
  const operator = await personWithRole(old, "operator");
  await old.takeMail(operator.email);
  expect(codeOf(await exportUsers(operator.ctx, false))).toBe("not-permitted");
  const plain = await entriesOf([operator], old, false);
  expect(JSON.stringify(plain)).not.toMatch(/argon2|otpauth|\$2b\$|secrets/);
  await exported(old);
  const told = (await old.takeMail(operator.email)).map(({ paragraphs }) =>
    paragraphs.join().includes("password hashes"),
  );
  expect(told.sort()).toEqual([false, true]);
  const last = await old.ctx.db.auditEvent.findFirst({ orderBy: { id: "desc" } });
  expect(last).toMatchObject({ type: "site.users-exported", detail: { withSecrets: true } });

  expect((await bring(plain)).problems).toHaveLength(2);
  ok(await bring(plain, { passwordsByMail: true, mustEnrol: true }));
  expect(await accountOf(fresh, operator)).toMatchObject({
    id: operator.id,
    operator: false,
    passwordHash: NO_PASSWORD,
  });
  expect((await bring(await entriesOf([operator]))).problems).toMatchObject([
    { cause: expect.stringContaining("without these secrets") },
  ]);
});

test("is not merged with another file's rows, whose keys would be lost", async () => {
  const person = await enrolledPerson(old);
  const files = filesOf(await entriesOf([person], old, false), [{ email: person.email, totp_secret: person.key }]);
  const { problems } = await importUsers(byCommand(fresh.ctx), files, { passwordsByMail: true });
  expect(problems).toMatchObject([{ cause: expect.stringContaining("by itself") }]);
});

test("refuses a file that is cut off, from a later release, or has a key that it does not know", async () => {
  const person = await enrolledPerson(old);
  const [whole, [entry]] = [await exported(old), await entriesOf([person])];
  const causeOf = async (content) => (await bring(content)).problems[0].cause;
  expect(await causeOf(whole.slice(0, -3))).toContain("cut off");
  expect(await causeOf([{ ...entry, sallyport_export: 2 }])).toContain("later release");
  expect(await causeOf([{ ...entry, disabled: true }])).toContain('"disabled"');
  expect(await accountOf(fresh, person)).toBeNull();
});
