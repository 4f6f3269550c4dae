import { addIdentity } from "@/lib/accounts/identities";
import { accountsOfBrowser } from "@/lib/accounts/known-browsers";
import { createToken, peekLink } from "@/lib/accounts/links";
import { makePersonalToken } from "@/lib/apps/personal-tokens";
import { DAY } from "@/lib/platform/clock";
import { transaction } from "@/lib/platform/context";
import { newToken } from "@/lib/platform/keys/tokens";
import { claimTrust } from "@/lib/policy/trusted-browsers";
import { approveOverride } from "@/lib/recovery/overrides/decide";
import { openOverrides } from "@/lib/recovery/overrides/open";
import { requestOverride } from "@/lib/recovery/overrides/request";
import { openRecovery, recoveryHolds } from "@/lib/recovery/status";
import { findSession } from "@/lib/sign-in/current-session";
import { signInByProvider } from "@/lib/sign-in/external/by-provider";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { openInvitations } from "@/lib/teams/invitations/open";
import { authenticateKey } from "@/lib/teams/service-accounts/authenticate";
import { newEmail } from "@/test/addresses";
import { newExternalIdentity, WITH_PROVIDER } from "@/test/external-identities";
import { plainClient } from "@/test/oidc";
import { enrolledPerson } from "@/test/people";
import { proxiedApp } from "@/test/proxy";
import { addSecurityKey, signInWithKey } from "@/test/security-key";
import { newTeam } from "@/test/teams";
import { ok, setUpWorld } from "@/test/world";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { END } from "./holdings";
import { REASONS } from "./reasons";
import { revokeAccess } from "./revoke";

const world = setUpWorld({ ...WITH_PROVIDER, FLOOD_LIMIT_PER_MINUTE: "100000", TRUSTED_PROXIES: "127.0.0.1" });

const COLUMNS = {
  sessions: "Sessions",
  trustedBrowsers: "Trust",
  knownBrowsers: "Known",
  offlineGrants: "Offline",
  personalTokens: "Tokens",
  recoveries: "Recovery",
  links: "Links",
  password: "Password",
  providers: "Providers",
  passkeysAlone: "Passkeys",
  keys: "Keys",
  invitations: "Invitations",
  approvals: "Approvals",
};

test("the threat model shows the table as it is", () => {
  const [, table] = /^## When access ends$[^]*?((?:^\|.*\n)+)/m.exec(readFileSync("docs/threat-model.md", "utf8"));
  const [head, , ...rows] = table
    .trim()
    .split("\n")
    .map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
  const holdings = Object.keys(END);
  expect(head.slice(1)).toEqual(holdings.map((holding) => COLUMNS[holding]));
  expect(rows).toEqual(
    Object.entries(REASONS).map(([reason, row]) => [
      `\`${reason}\``,
      ...holdings.map((holding) => (row[holding] === "keep" ? "" : row[holding])),
    ]),
  );
});

/** Someone who has one of everything. `fates` tries each, and says in the table's words what has become of it. */
async function holder(app) {
  const team = await newTeam(world);
  const person = team.owner;
  const [here, there] = [world.from({ browserToken: newToken() }), world.from({ browserToken: newToken() })];
  const by = await person.signIn(here);
  const passkey = await addSecurityKey(world, by);
  const other = await person.signIn(there);
  const trustToken = await person.trustBrowser();
  const tokens = await app.tokensFor(other);
  const key = await team.key(by);
  const proxied = await proxiedApp(world, { personalTokens: true });
  const { token } = ok(await makePersonalToken(world.ctx, by, { appId: proxied.id, name: "Phone", days: 9 }));
  const invitee = { email: newEmail() };
  await team.invitation(invitee);
  const member = await team.add(await enrolledPerson(world));
  ok(await requestOverride(world.ctx, await member.enterPassword(), team.id));
  const [request] = await openOverrides(world.ctx, { userId: member.id });
  ok(await approveOverride(world.ctx, await team.member(), request.id, "By video."));
  const [founding, added] = [true, false].map(() => newExternalIdentity({ emailVerified: false }));
  const [undo, reset, laterUndo] = await transaction(world.ctx, async (tx) => {
    await addIdentity(tx, person.id, founding, true);
    await addIdentity(tx, person.id, added, false);
    const link = (purpose, email, days) =>
      createToken(tx, { purpose, userId: person.id, email, lifetimeMs: days * DAY });
    await link("undo-email", person.email, 2);
    return [
      await link("undo-email", newEmail(), 1),
      await link("reset-password", person.email, 1),
      await link("undo-email", newEmail(), 3),
    ];
  });
  await person.startRecovery();

  const fate = (works) => (works ? "keep" : "end");
  const partly = (name, spared, rest) => (rest ? (spared ? "keep" : "the wrong one ended") : spared ? name : "end");
  const knows = async (browser) => (await accountsOfBrowser(browser)).length > 0;
  const fates = async () => ({
    sessions: partly("others", await findSession(world.ctx, by.token), await findSession(world.ctx, other.token)),
    trustedBrowsers: fate(await transaction(world.ctx, (tx) => claimTrust(tx, person.id, [trustToken]))),
    knownBrowsers: partly("others", await knows(here), await knows(there)),
    offlineGrants: fate((await app.refresh(tokens)).access_token),
    personalTokens: fate((await proxied.ask("/", { authorization: `Bearer ${token}` })).status === 200),
    recoveries: fate(await openRecovery(world.ctx, person.id)),
    links: partly(
      (await peekLink(world.ctx, "undo-email", laterUndo)) ? "but-undo" : "but-earlier",
      await peekLink(world.ctx, "undo-email", undo),
      await peekLink(world.ctx, "reset-password", reset),
    ),
    password: fate((await signInWithPassword(world.ctx, person.email, person.password)).ok),
    providers: partly(
      "added",
      (await signInByProvider(world.ctx, founding)).ok,
      (await signInByProvider(world.ctx, added)).ok,
    ),
    passkeysAlone: fate((await signInWithKey(world, passkey)).ok),
    keys: fate((await authenticateKey(world.ctx, key)).ok),
    invitations: fate((await openInvitations(world.ctx, invitee)).items.length),
    approvals: fate(await recoveryHolds(world.ctx, member.id)),
  });
  const revoke = (reason, whom = person) => transaction(here, (tx) => revokeAccess(tx, whom, reason, { by }));
  return { fates, revoke };
}

const FOR_EVERYONE = ["everyone-signed-out", "server-leaked"];

test.each(Object.keys(REASONS))("%s does to each holding what the table says", async (reason) => {
  const { fates, revoke } = await holder(await plainClient(world, { offline: true }));
  await revoke(reason, FOR_EVERYONE.includes(reason) ? "everyone" : undefined);
  expect(await fates()).toEqual(REASONS[reason]);
});

test("ending all that one account holds leaves another's alone", async () => {
  const app = await plainClient(world, { offline: true });
  const [bystander, loser] = [await holder(app), await holder(app)];
  await loser.revoke("deleted");
  expect(await bystander.fates()).toEqual(Object.fromEntries(Object.keys(END).map((holding) => [holding, "keep"])));
});
