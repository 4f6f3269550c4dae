import { freePort } from "@/fixture/port";
import { addIdentity } from "@/lib/accounts/identities";
import { NO_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { NEW_APP } from "@/lib/apps/app-form";
import { addApp } from "@/lib/apps/apps";
import { assertionOptions } from "@/lib/factors/passkeys/assertion";
import { revokePassword } from "@/lib/operator/profiles";
import { MINUTE } from "@/lib/platform/clock";
import { parseConfig } from "@/lib/platform/config/config";
import { transaction } from "@/lib/platform/context";
import { withDirectory } from "@/lib/platform/directory/connection";
import { isSwitchedOff } from "@/lib/platform/directory/kinds";
import { refused } from "@/lib/platform/outcome";
import { answerRequest } from "@/lib/protocols/radius/sign-in";
import { changePassword, requestPasswordReset, resetPassword } from "@/lib/self-service/password";
import { signInByProvider } from "@/lib/sign-in/external/by-provider";
import { signInWithPasskey } from "@/lib/sign-in/passkey/passkey";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { stepUp } from "@/lib/sign-in/second-factor/step-up";
import { DIRECTORY } from "@/lib/sources/listing";
import { removeSource } from "@/lib/sources/record";
import { syncSource } from "@/lib/sources/run";
import { byCommand } from "@/test/actors";
import { newEmail } from "@/test/addresses";
import { READER, startRelay, startSlapd, SUFFIX } from "@/test/directories";
import { byMailedLink, newExternalIdentity } from "@/test/external-identities";
import { enrolledPerson, PASSWORD } from "@/test/people";
import { without } from "@/test/programs";
import { addSecurityKey } from "@/test/security-key";
import { accountOf, personWithRole, teamNamesOf } from "@/test/sources";
import { dump } from "@/test/sql";
import { codeOf, ok, setUpWorld, times } from "@/test/world";
import { randomUUID } from "node:crypto";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { listingOf, readDirectory } from "./read-directory";
import { syncDirectoryAsJob } from "./schedule";
import { tryDirectory } from "./try-directory";

const [missing, hint] = without("slapd", "openssl");
const world = setUpWorld();
const MANY = 520;
let slapd;

beforeEach(({ skip }) => skip(missing, hint));
beforeAll(async () => {
  if (missing) return;
  const people = Array.from(
    { length: MANY },
    (_, n) =>
      `dn: uid=p${n},ou=many,${SUFFIX}\nobjectClass: inetOrgPerson\ncn: P ${n}\nsn: P\nmail: p${n}@many.test\nuserPassword: ${PASSWORD}\n\n`,
  );
  slapd = await startSlapd(`dn: ou=many,${SUFFIX}\nobjectClass: organizationalUnit\n\n${people.join("")}`);
  return slapd.stop;
});

/** A branch of the directory, and a site that follows it alone. */
async function branch(settings = {}) {
  const base = `ou=${randomUUID().slice(0, 8)},${SUFFIX}`;
  await slapd.admin.add(base, { objectClass: "organizationalUnit" });
  await removeSource(byCommand(world.ctx), "directory");
  const withSettings = (more = {}) => ({
    ...world.ctx,
    config: parseConfig({ ...slapd.settings, LDAP_BASE_DN: base, ...settings, ...more }),
  });
  const site = {
    base,
    withSettings,
    ctx: withSettings(),
    add: (more) => slapd.addPerson(base, more),
    async group(cn, objectClass, attributes) {
      await slapd.admin.add(`cn=${cn},${base}`, { objectClass, ...attributes });
      return `cn=${cn},${base}`;
    },
    run: (ctx = site.ctx) => syncSource(byCommand(ctx), DIRECTORY, () => readDirectory(ctx)),
    sync: async () => ok(await site.run()).report,
    signIn: async (typed, password = PASSWORD, ctx = site.ctx) =>
      codeOf(await signInWithPassword(ctx, typed, password)),
  };
  return site;
}

test("reads more people than the server's size limit, who then sign in by address or login name", async () => {
  const site = await branch({ LDAP_BASE_DN: `ou=many,${SUFFIX}` });
  const plainly = withDirectory(site.ctx.config, MINUTE, ({ search, kind }) => search(kind.people, { paged: true }));
  await expect(plainly).rejects.toThrow("cut the result off");
  expect((await site.sync()).counts.joined).toBe(MANY);
  expect((await site.sync()).counts.unchanged).toBe(MANY);
  expect([
    await site.signIn("P519@many.test"),
    await site.signIn(" P3 "),
    await site.signIn("p3", "another phrase"),
  ]).toEqual(["accepted", "accepted", "password-wrong"]);
  expect(await world.takeMail("p3@many.test")).toEqual([]);
  expect(await dump(world.url)).not.toContain(PASSWORD);
});

test("makes teams of each kind of group, through nested ones and rings, or only of those that are chosen", async () => {
  const site = await branch();
  const [ann, bo, cy] = [
    await site.add({ cn: "Ash, Ann (Sales)" }),
    await site.add(),
    await site.add({
      objectClass: ["inetOrgPerson", "posixAccount"],
      uidNumber: "7",
      gidNumber: "70",
      homeDirectory: "/",
    }),
  ];
  const inner = await site.group("Inner (EU)", "groupOfNames", {
    member: [ann.dn.toUpperCase(), `cn=Outer,${site.base}`],
  });
  await site.group("Outer", "groupOfUniqueNames", { uniqueMember: [inner, `${bo.dn}#'01'B`] });
  await site.group("Unix", "posixGroup", { gidNumber: "70", memberUid: bo.uid });
  await site.sync();
  expect([await teamNamesOf(world, ann), await teamNamesOf(world, bo), await teamNamesOf(world, cy)]).toEqual([
    ["Inner (EU)", "Outer"],
    ["Inner (EU)", "Outer", "Unix"],
    ["Unix"],
  ]);

  await slapd.admin.modifyDN(`cn=Unix,${site.base}`, "cn=Linux");
  ok(await site.run(site.withSettings({ LDAP_GROUP_FILTER: "(|(cn=Outer)(cn=Linux))" })));
  expect([await teamNamesOf(world, ann), await teamNamesOf(world, cy)]).toEqual([["Outer"], ["Linux"]]);
  expect(await world.ctx.db.team.count({ where: { name: "Unix", sourceName: "directory" } })).toBe(0);
});

test("an account that it takes on meets the challenge after the directory's password, and has no other", async () => {
  const [site, person] = [await branch(), await enrolledPerson(world)];
  ok(await requestPasswordReset(world.ctx, person.email));
  const earlier = await world.takeToken(person.email, "/reset-password");
  const entry = await site.add({ mail: person.email, userPassword: "the company's phrase" });
  await site.sync();
  expect((await world.takeMail(person.email)).flatMap(({ paragraphs }) => paragraphs).join()).toContain(
    "company password",
  );
  expect([await site.signIn(person.email), (await accountOf(world, person)).passwordHash]).toEqual([
    "password-wrong",
    NO_PASSWORD,
  ]);

  person.password = "the company's phrase";
  expect((await person.enterPassword(site.ctx)).standing).toBe("pending");
  const session = await person.signIn(site.ctx);
  world.wait(MINUTE);
  ok(await stepUp(site.ctx, session, person.password, { kind: "totp", value: person.code() }));
  await slapd.change(entry.dn, "replace", { userPassword: "changed over there" });
  expect([await site.signIn(entry.uid, person.password), await site.signIn(entry.uid, "changed over there")]).toEqual([
    "password-wrong",
    "accepted",
  ]);

  expect(codeOf(await resetPassword(site.ctx, earlier, "a phrase of their own"))).toBe("password-in-directory");
  expect(codeOf(await changePassword(site.ctx, session, "a phrase of their own"))).toBe("password-in-directory");
  await world.takeMail(person.email);
  ok(await requestPasswordReset(site.withSettings({ LDAP_PASSWORD_URL: "https://pw.test/" }), person.email));
  expect(await world.takeMail(person.email)).toEqual([
    {
      language: "en",
      subject: expect.any(String),
      paragraphs: [expect.stringContaining("https://pw.test/")],
      closing: expect.anything(),
    },
  ]);
  expect(ok(await revokePassword(byCommand(site.ctx), person.id))).toMatchObject({
    mailedLink: false,
    inDirectory: true,
  });
});

test("no more guesses reach the directory than our budget has, however the name is typed, and never an empty one", async () => {
  const [site, relay] = [await branch(), await startRelay(slapd.port)];
  const ann = await site.add();
  await site.sync();
  const ctx = site.withSettings({ LDAP_URL: relay.url });
  for (const password of ["", "\0"]) expect(await site.signIn(ann.uid, password, ctx)).toBe("password-wrong");
  expect(relay.connections).toBe(0);

  world.wait(15 * MINUTE);
  const names = [ann.uid, ann.email, ann.uid.toUpperCase(), `CORP\\${ann.uid}`];
  const codes = await times(16, (n) => site.signIn(names[n % 4], `guess-${n}`, ctx));
  expect([relay.sent.match(/guess-/g).length, codes.filter((code) => code === "password-wrong").length]).toEqual([
    10, 16,
  ]);
  for (const typed of ["*", `${ann.uid.slice(0, 3)}*`, "*)(uid=*"])
    expect(await site.signIn(typed, PASSWORD, ctx)).toBe("password-wrong");
  expect(relay.sent).not.toContain(PASSWORD);
  expect((await tryDirectory(site.ctx.config, "*")).at(-1)).toMatchObject({ step: "search", status: "failed" });
});

test("a bind takes no hashing slot", async () => {
  const site = await branch();
  const ann = await site.add();
  await site.sync();
  expect(await site.signIn(ann.uid, PASSWORD, { ...site.ctx, hashing: { inTurn: async () => refused("busy") } })).toBe(
    "accepted",
  );
});

test("someone who is locked there for good, or leaves the filter, is a leaver, but not for wrong guesses", async () => {
  const site = await branch({ LDAP_USER_FILTER: "(&(objectClass=inetOrgPerson)(!(title=gone)))" });
  const [locked, guessedAt, gone] = [await site.add(), await site.add(), await site.add()];
  await site.sync();
  await slapd.change(locked.dn, "replace", { pwdAccountLockedTime: "000001010000Z" });
  await slapd.change(gone.dn, "replace", { title: "gone" });
  expect([await site.signIn(locked.uid), await site.signIn(gone.uid), await site.signIn(guessedAt.uid)]).toEqual([
    "account-disabled",
    "password-wrong",
    "accepted",
  ]);
  expect((await site.sync()).left.map(({ who }) => who).sort()).toEqual([locked.email, gone.email].sort());
  expect(isSwitchedOff({ dn: "", pwdAccountLockedTime: "20300101120000Z", pwdFailureTime: ["20300101115959Z"] })).toBe(
    false,
  );

  await slapd.change(gone.dn, "delete", { title: [] });
  expect([(await site.sync()).counts.returned, await site.signIn(gone.uid)]).toEqual([1, "accepted"]);
});

describe("when the directory fails", () => {
  async function synced() {
    const [site, operator] = [await branch(), await personWithRole(world, "operator")];
    const people = [await site.add(), await site.add({ mail: operator.email, userPassword: "not their own" })];
    const group = await site.group("Sales", "groupOfNames", { member: people[0].dn });
    await site.sync();
    return { site, people, group, ann: people[0] };
  }

  test.each([
    ["it is down", async () => ({ LDAP_URL: `ldap://127.0.0.1:${await freePort()}` }), "connect"],
    ["our password is no longer right", () => ({ LDAP_BIND_PASSWORD: "stale" }), "bind"],
    ["its base has moved", () => ({ LDAP_BASE_DN: `ou=gone,${SUFFIX}` }), "search"],
    [
      "we may no longer read people",
      async (people) =>
        void (await Promise.all(people.map(({ dn }) => slapd.change(dn, "add", { description: "hidden" })))),
      "search",
    ],
  ])(
    "nobody is disabled if %s, users hear that it is unavailable, and a local operator gets in",
    async (_, happen, step) => {
      const { site, people, ann } = await synced();
      const ctx = site.withSettings(await happen(people));
      expect(await site.run(ctx)).toMatchObject({
        code: "source-unreadable",
        item: expect.stringContaining(`“${step}”`),
      });
      expect((await accountOf(world, ann)).disabledAt).toBeNull();
      for (let tries = 0; tries < 11; tries++)
        expect(await site.signIn(ann.uid, PASSWORD, ctx)).toBe("directory-unavailable");
      expect([await site.signIn("nobody", PASSWORD, ctx), await site.signIn(people[1].uid, PASSWORD, ctx)]).toEqual([
        "directory-unavailable",
        "accepted",
      ]);
      expect((await tryDirectory(ctx.config, ann.uid)).at(-1)).toMatchObject({
        step,
        status: "failed",
        detail: expect.stringContaining("LDAP_"),
      });
    },
  );

  test("teams stay as they are if no group can be read", async () => {
    const { site, group, ann } = await synced();
    await slapd.change(group, "add", { description: "hidden" });
    await site.sync();
    expect(await teamNamesOf(world, ann)).toEqual(["Sales"]);
  });

  test("a list that ends early and calls itself whole is found out", async () => {
    const { site, ann } = await synced();
    const { externalId } = await accountOf(world, ann);
    const cutOff = withDirectory(site.ctx.config, MINUTE, (directory) =>
      listingOf(
        {
          ...directory,
          search: async (filter, options) =>
            (await directory.search(filter, options)).filter(({ dn }) => !options.paged || dn !== ann.dn),
        },
        [externalId],
      ),
    );
    await expect(cutOff).rejects.toThrow("was cut off");
  });

  test("one that hangs is given up on, and one that drops the connection is not connected to again", async () => {
    const [{ site }, relay] = [await synced(), await startRelay(slapd.port)];
    const { config } = site.withSettings({ LDAP_URL: relay.url });
    relay.passes = (text) => (text.includes("dropped") ? "drop" : !text.includes("ignored"));
    await expect(withDirectory(config, 300, (directory) => directory.bind(READER, "ignored"))).rejects.toThrow(
      "no answer",
    );
    const again = withDirectory(config, MINUTE, (directory) =>
      directory.bind(READER, "dropped").catch(() => directory.bind(READER, "in the clear")),
    );
    await expect(again).rejects.toThrow("closed");
    expect(relay.sent).not.toContain("in the clear");
  });
});

test("a passkey or a provider asks the directory, and goes by the last sync only while that is down", async () => {
  const [site, person] = [await branch(), await enrolledPerson(world)];
  const [session, who] = [await person.signIn(), newExternalIdentity()];
  const key = await addSecurityKey(world, session);
  await transaction(world.ctx, (tx) => addIdentity(tx, person.id, who, false));
  const entry = await site.add({ mail: person.email });
  await site.add();
  await site.sync();
  async function byPasskey(given) {
    const ctx = { ...given, client: { ...given.client, browserToken: "browser" } };
    return codeOf(await signInWithPasskey(ctx, key.get(await assertionOptions(ctx, undefined))));
  }
  expect(await byPasskey(site.ctx)).toBe("accepted");
  expect(await byMailedLink(world, person.email)).toBe("directory-password-first");
  expect(codeOf(await signInByProvider(site.ctx, who))).toBe("accepted");
  await slapd.admin.del(entry.dn);
  expect(codeOf(await signInByProvider(site.ctx, who))).toBe("account-disabled");
  const down = site.withSettings({ LDAP_URL: `ldap://127.0.0.1:${await freePort()}` });
  expect([await byPasskey(site.ctx), await byPasskey(down)]).toEqual(["account-disabled", "accepted"]);
  await site.sync();
  expect(await byPasskey(down)).toBe("account-disabled");
});

test("checks the certificate by LDAPS and by StartTLS, and goes plain beyond loopback only if told to", async () => {
  const [site, relay] = [await branch(), await startRelay(slapd.port)];
  await site.add();
  const tls = async (settings) =>
    (await tryDirectory(site.withSettings(settings).config)).find(({ step }) => step === "tls");
  const [secure, trusting] = [`ldaps://localhost:${slapd.securePort}`, { LDAP_CA_FILE: slapd.ca }];
  expect((await tls({ LDAP_URL: secure, ...trusting })).detail).toContain("By LDAPS");
  expect((await tls({ LDAP_URL: relay.url, ...trusting })).detail).toContain("By StartTLS");
  expect(relay.sent).not.toContain("reads");
  expect(await tls({ LDAP_URL: secure })).toMatchObject({
    status: "failed",
    detail: expect.stringContaining("LDAP_CA_FILE"),
  });
  for (const LDAP_URL of [`ldaps://127.0.0.1:${slapd.securePort}`, slapd.settings.LDAP_URL])
    expect(await tls({ LDAP_URL, ...trusting })).toMatchObject({
      status: "failed",
      detail: expect.stringContaining("a name that the server's certificate has"),
    });

  // It leads to this machine, and is not a loopback address.
  const beyond = `ldap://0.0.0.0:${slapd.port}`;
  expect([
    (await tls({ LDAP_URL: beyond })).status,
    (await tls({ LDAP_URL: beyond, LDAP_ALLOW_PLAIN: "true" })).status,
    (await tls({ LDAP_URL: beyond, LDAP_ALLOW_PLAIN: "true", LDAP_BIND_PASSWORD: "stale" })).status,
  ]).toEqual(["failed", "warning", "warning"]);
});

test("the schedule runs it when it is due, and tells the operators of a first run that fails", async () => {
  const [site, operator] = [await branch(), await personWithRole(world, "operator")];
  const job = () => syncDirectoryAsJob(site.ctx, { force: false, startedBy: null });
  await job();
  expect(await world.takeSubjects(operator.email)).toEqual(["A source of Sallyport was not synced"]);
  const ann = await site.add();
  world.wait(14 * MINUTE);
  await job();
  expect(await accountOf(world, ann)).toBeNull();
  world.wait(MINUTE);
  await job();
  expect(await accountOf(world, ann)).toMatchObject({ sourceName: "directory" });
});

test("someone with no address is skipped, until another attribute is named", async () => {
  const site = await branch();
  const ann = await site.add({ mail: "", title: newEmail() });
  expect((await site.sync()).skipped).toEqual([
    { who: `Person ${ann.uid}`, what: expect.stringContaining("no address") },
  ]);
  expect((await tryDirectory(site.ctx.config, ann.uid)).at(-1)).toMatchObject({
    step: "attributes",
    detail: expect.stringContaining("LDAP_ATTRIBUTES"),
  });
  expect(
    ok(await site.run(site.withSettings({ LDAP_ATTRIBUTES: "email=mail, email=title" }))).report.counts.joined,
  ).toBe(1);
});

test("takes a directory's password with a code by RADIUS, but not under a login that is another account's username", async () => {
  const [site, person, namesake] = [await branch(), await enrolledPerson(world), await enrolledPerson(world)];
  const { uid } = await site.add({ mail: person.email });
  await site.sync();
  const { app } = ok(await addApp(byCommand(world.ctx), { ...NEW_APP, name: "SSH", radiusAddresses: ["10.0.0.1"] }));
  const ask = async (name) => (
    world.wait(30_000),
    (await answerRequest(site.ctx, app, { name, password: PASSWORD + person.code() })).code
  );
  await person.set({ username: `${uid}-2` });
  expect([await ask(uid), await ask(`CORP\\${uid}`)]).toEqual(["Access-Accept", "Access-Accept"]);
  await namesake.set({ username: uid });
  expect([await ask(uid), await ask(`${uid}-2`)]).toEqual(["Access-Reject", "Access-Accept"]);
});
