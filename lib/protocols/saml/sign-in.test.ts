import { NEW_APP } from "@/lib/apps/app-form";
import { addApp, updateApp } from "@/lib/apps/apps";
import { PRESETS } from "@/lib/apps/saml/presets";
import { HOUR, MINUTE } from "@/lib/platform/clock";
import { openRequest } from "@/lib/protocols/protocols";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { addFactor } from "@/lib/sign-in/second-factor/step-up";
import { byCommand } from "@/test/actors";
import { enrolledPerson, newPerson, sessionsIn, standingOf } from "@/test/people";
import { samlApp } from "@/test/saml";
import { addSecurityKey, signInWithKey } from "@/test/security-key";
import { newTeam } from "@/test/teams";
import { newEmail, ok, setUpWorld, times } from "@/test/world";
import { beforeEach, expect, test } from "vitest";
import { toGiveSamlApp } from "./our-side";

const world = setUpWorld();
beforeEach(() => world.wait(Date.now() - 2 * MINUTE - world.ctx.clock()));

const REFEDS = "https://refeds.org/profile/mfa";
const statusOf = ({ xml }) => /status:(\w+)"\/>/.exec(xml)?.[1];
const contextOf = ({ xml }) =>
  /<saml:AuthnContextClassRef>(.*?)</.exec(xml)?.[1].replace(/.*classes:/, "") ?? statusOf({ xml });
const resume = async (app, { to }, session) =>
  app.visit((await openRequest(world.ctx, /\/sso\/([\w-]+)/.exec(to)[1])).resumeAt, session);

test("signs both the response and its assertion with SHA-256, and keeps a name as text", async () => {
  const team = await newTeam(world);
  const name = `Zoë "</saml:AttributeValue><a>&amp;]]> <!-- 李`;
  const { username } = await team.owner.set({ name: `${name}\u2028\uffff!` });
  const app = await samlApp(world, {
    groups: [`staff=${team.slug}`, `a&b=${team.slug}`],
    groupClaims: ['staff:urn:role=["x","y"]'],
    samlAttributes: ["uid=id", "username="],
  });
  const relayState = '"><script>&amp; é+%41';
  const answer = await app.visit(await app.address({}, relayState), await team.owner.signIn());
  expect([answer.to, answer.fields.RelayState]).toEqual(["https://app.test/acs?so=1&a=2", relayState]);
  const { nameID, attributes } = await app.accept(answer);
  expect([nameID, attributes]).toEqual([
    team.owner.email,
    {
      email: team.owner.email,
      name: `${name}  !`,
      groups: ["a&b", "staff"],
      uid: team.owner.id,
      "urn:role": ["x", "y"],
    },
  ]);
  expect([answer.xml.match(/#rsa-sha256|#sha256/g).length, answer.xml.includes(`>${username}<`)]).toEqual([4, false]);
  expect(await team.owner.events()).toContain("app.signed-in");

  const forged = btoa(atob(answer.fields.SAMLResponse).replaceAll(team.owner.email, "root@example.test"));
  await expect(app.accept({ fields: { SAMLResponse: forged } })).rejects.toThrow(/signature/);
  const { lastSent } = await toGiveSamlApp(world.ctx, app);
  expect([lastSent.xml.includes(team.owner.email), lastSent.xml.includes("Signature")]).toEqual([true, false]);
});

test("holds a request, by redirect or by POST, while the app's rules are not met, and answers it once", async () => {
  const team = await newTeam(world);
  const app = await samlApp(world, { teamSlugs: [team.slug], requiresFactor: true });
  const unmet = [
    undefined,
    await team.owner.enterPassword(),
    await (await enrolledPerson(world)).signIn(),
    await (await team.add(await newPerson(world))).signIn(),
  ];
  const held = await app.visit(await app.address({}, "back-here"));
  for (const session of unmet) expect((await resume(app, held, session)).to).toBe(held.to);

  const session = await team.owner.signIn();
  const { resumeAt } = await openRequest(world.ctx, /\/sso\/([\w-]+)/.exec(held.to)[1]);
  const answers = await times(4, () => app.visit(resumeAt, session));
  expect(answers.flatMap(({ fields }) => fields.RelayState ?? [])).toEqual(["back-here"]);

  for (const skipRequestCompression of [true, false]) {
    const posted = await app.visit(
      "/saml/sso",
      undefined,
      await app.like({ skipRequestCompression }).getAuthorizeMessageAsync("posted"),
    );
    expect((await app.visit(posted.to, session)).fields.RelayState).toBe("posted");
  }
  const fromTile = await app.visit(`/saml/start?app=${app.id}`, session);
  expect([(await app.accept(fromTile)).nameID, fromTile.xml.includes("InResponseTo")]).toEqual([
    team.owner.email,
    false,
  ]);
});

test("passes a tile's RelayState on whole, or refuses it", async () => {
  const [app, session] = [await samlApp(world), await (await newPerson(world)).signIn()];
  const sent = async (length) =>
    (await app.visit(`/saml/start?app=${app.id}&RelayState=${"x".repeat(length)}`, session)).fields;
  expect([(await sent(4000)).RelayState.length, (await sent(4001)).reason]).toEqual([4000, "faulty"]);
});

test("answers only at a registered address, even one that was taken away meanwhile", async () => {
  const [app, session] = [await samlApp(world), await (await newPerson(world)).signIn()];
  for (const callbackUrl of ["https://evil.test/acs", "https://app.test/acs", "https://app.test/acs?so=1&a=2&b"])
    expect((await app.ask(session, { callbackUrl, passive: true })).fields.reason).toBe("redirect-uri");
  expect(await app.causes()).toContain("It asked for its response at https://evil.test/acs, which is not registered.");
  expect((await app.ask(session, { issuer: "urn:nobody" })).fields.reason).toBe("unknown-app");
  expect((await app.ask(session, { disableRequestAcsUrl: true })).to).toBe("https://app.test/acs?so=1&a=2");

  const held = await app.ask(undefined);
  ok(await updateApp(byCommand(world.ctx), app.id, { samlAcs: ["https://app.test/new"] }));
  expect((await resume(app, held, session)).fields.reason).toBe("redirect-uri");
});

test("obeys ForceAuthn and IsPassive", async () => {
  const team = await newTeam(world);
  const [app, session, outsider] = [
    await samlApp(world, { teamSlugs: [team.slug] }),
    await team.owner.signIn(),
    await (await newPerson(world)).signIn(),
  ];
  world.wait(1000);
  const passive = async (who, changes = {}) => statusOf(await app.ask(who, { passive: true, ...changes }));
  expect([
    await passive(session),
    await passive(undefined),
    await passive(outsider),
    await passive(session, { forceAuthn: true }),
  ]).toEqual(["Success", "NoPassive", "RequestDenied", "NoPassive"]);
  expect(await app.profileOf(undefined, { passive: true })).toBeNull();

  const forced = await app.ask(session, { forceAuthn: true });
  expect((await resume(app, forced, session)).to).toBe(forced.to);
  const fresh = await team.owner.signIn();
  expect((await resume(app, forced, fresh)).xml).toContain(`AuthnInstant="${fresh.provedAt.toISOString()}"`);
});

test("names only a context that was proved", async () => {
  const [app, person, sessionOf] = [await samlApp(world), await enrolledPerson(world), sessionsIn(world)];
  const key = await addSecurityKey(world, await person.signIn());
  const trustTokens = [await person.trustBrowser()];
  const sessions = [
    await (await newPerson(world)).signIn(),
    await person.signIn(),
    await sessionOf(await signInWithKey(world, key)),
  ];
  const told = (changes) => Promise.all(sessions.map(async (session) => contextOf(await app.ask(session, changes))));
  const PASSWORD = "PasswordProtectedTransport";
  expect(await told({})).toEqual([PASSWORD, PASSWORD, REFEDS]);
  expect(await told({ disableRequestedAuthnContext: true })).toEqual([PASSWORD, REFEDS, REFEDS]);
  expect(await told({ authnContext: [REFEDS] })).toEqual(["NoAuthnContext", REFEDS, REFEDS]);
  expect(await told({ racComparison: "better" })).toEqual(["NoAuthnContext", REFEDS, REFEDS]);
  expect(await told({ authnContext: ["urn:oasis:names:tc:SAML:2.0:ac:classes:Smartcard"] })).toEqual(
    Array(3).fill("NoAuthnContext"),
  );

  const trusted = await sessionOf(await signInWithPassword(world.ctx, person.email, person.password, { trustTokens }));
  expect(contextOf(await app.ask(trusted, { disableRequestedAuthnContext: true }))).toBe(PASSWORD);
  const held = await app.ask(trusted, { authnContext: [REFEDS] });
  world.wait(30_000);
  const confirmed = await sessionOf(await addFactor(world.ctx, trusted, { kind: "totp", value: person.code() }));
  expect(contextOf(await resume(app, held, confirmed))).toBe(REFEDS);
});

test("gives a persistent NameID that outlasts a change of address, whatever the request asks for", async () => {
  const [app, person] = [await samlApp(world, { samlNameId: "persistent" }), await enrolledPerson(world)];
  const before = await app.profileOf(await person.signIn());
  await person.moveTo(newEmail());
  expect(await app.profileOf(await person.signIn())).toMatchObject({
    nameID: before.nameID,
    nameIDFormat: expect.stringMatching(/persistent$/),
    email: person.email,
  });
});

test("takes the NameID from a preset, then the request, then the metadata", async () => {
  const identifierFormat = "urn:oasis:names:tc:SAML:2.0:nameid-format:persistent";
  const [app, person] = [await samlApp(world, {}, { identifierFormat }), await newPerson(world)];
  const session = await person.signIn();
  const fromTile = async () => (await app.accept(await app.visit(`/saml/start?app=${app.id}`, session))).nameID;
  expect([(await app.profileOf(session)).nameID, await fromTile()]).toEqual([person.id, person.id]);
  expect((await app.profileOf(session, { identifierFormat: undefined })).nameID).toBe(person.email);
  ok(await updateApp(byCommand(world.ctx), app.id, { samlPreset: "google-workspace" }));
  expect([(await app.profileOf(session)).nameID, await fromTile()]).toEqual([person.email, person.email]);
});

test("leads a faulty logout to the page that signs out, though a form brings no cookie", async () => {
  expect((await (await samlApp(world)).visit("/saml/slo", undefined, { SAMLRequest: "junk" })).to).toMatch(
    /^\/sso\/sign-out/,
  );
});

test("each preset gives a response that is accepted, with its own attributes alone", async () => {
  const person = await newPerson(world);
  await person.set({ givenName: "Ann", familyName: "Lee" });
  const [app, session] = [await samlApp(world, { samlNameId: "" }), await person.signIn()];
  for (const [samlPreset, { attributes, nameId }] of Object.entries(PRESETS)) {
    ok(await updateApp(byCommand(world.ctx), app.id, { samlPreset }));
    const profile = await app.profileOf(session);
    expect(profile.nameID, samlPreset).toBe(
      { email: person.email, persistent: person.id, username: session.username }[nameId],
    );
    expect(Object.keys(profile.attributes ?? {})).toEqual(Object.keys(attributes).filter((name) => name !== "groups"));
  }
  const aws = ok(await addApp(byCommand(world.ctx), { ...NEW_APP, name: "AWS", samlPreset: "aws-console" })).app;
  const { to, xml } = await app.visit(`/saml/start?app=${aws.id}`, session);
  expect([to, xml]).toEqual([
    "https://signin.aws.amazon.com/saml",
    expect.stringContaining(">urn:amazon:webservices<"),
  ]);
});

test("makes a response good from two minutes before until five after", async () => {
  const { xml } = await (await samlApp(world)).ask(await (await newPerson(world)).signIn());
  const inMs = (name) => Date.parse(new RegExp(` ${name}="(.*?)"`).exec(xml)[1]) - world.ctx.clock();
  expect(["NotBefore", "NotOnOrAfter", "SessionNotOnOrAfter"].map(inMs)).toEqual([-2 * MINUTE, 5 * MINUTE, 24 * HOUR]);
});

test("ends the session at a logout that names it, and asks about any other", async () => {
  const person = await newPerson(world);
  const [session, other] = [await person.signIn(), await person.signIn()];
  const app = await samlApp(world, {}, { logoutCallbackUrl: "https://app.test/bye" });
  const logout = await app.sp.getLogoutUrlAsync(await app.profileOf(session), "after", {});
  expect([(await app.visit(logout, other)).to, await standingOf(world, other)]).toEqual([
    expect.stringMatching(/^\/sso\/sign-out\?/),
    "full",
  ]);

  const posted = await app.visit(logout, session);
  expect([posted.to, posted.fields.RelayState, await standingOf(world, session)]).toEqual([
    "https://app.test/bye",
    "after",
    "ended",
  ]);
  expect((await app.sp.validatePostResponseAsync(posted.fields)).loggedOut).toBe(true);

  ok(await updateApp(byCommand(world.ctx), app.id, { samlLogoutUri: "https://app.test/bye" }));
  const { to, fields } = await app.visit(logout);
  expect(fields.Signature).toBeTruthy();
  expect((await app.sp.validateRedirectAsync(fields, to.split("?")[1])).loggedOut).toBe(true);
});
