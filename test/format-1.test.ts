import { accountsOfBrowser } from "@/lib/accounts/known-browsers";
import { claimsInHeader } from "@/lib/accounts/sessions/cookie";
import { assertionOptions } from "@/lib/factors/passkeys/assertion";
import { decideReview, openDocument, reviewQueue } from "@/lib/operator/reviews";
import { findTeamEvents } from "@/lib/platform/audit/log";
import { DAY, MINUTE } from "@/lib/platform/clock";
import { contextFor } from "@/lib/platform/context";
import { newToken } from "@/lib/platform/keys/tokens";
import { asText } from "@/lib/platform/mail/message";
import { openMessage } from "@/lib/platform/mail/queue";
import { siteChoices } from "@/lib/policy/site";
import { advanceRecoveries } from "@/lib/recovery/wait";
import { undoEmailChange } from "@/lib/self-service/email";
import { confirmKey } from "@/lib/self-service/enrolment";
import { findSession } from "@/lib/sign-in/current-session";
import { signInWithPasskey } from "@/lib/sign-in/passkey/passkey";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { redeemRecovery } from "@/lib/sign-in/recovery/finish";
import { redeemOverride } from "@/lib/sign-in/recovery/override";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { finishSignUp } from "@/lib/sign-in/sign-up/sign-up";
import { acceptInvitation } from "@/lib/teams/invitations/answer";
import { openInvitations } from "@/lib/teams/invitations/open";
import { teamPolicy } from "@/lib/teams/policy";
import { findMembers } from "@/lib/teams/rollout/members";
import { authenticateKey } from "@/lib/teams/service-accounts/authenticate";
import { readMigrations } from "@/server/database/migrate";
import { expect, test, vi } from "vitest";
import { byCommand } from "./actors";
import { codeFor, knownOf, openStored } from "./format-stored";
import { serveOidc } from "./oidc";
import { phoneCode } from "./phone";
import { newSecurityKey } from "./security-key";
import { codeOf, ok } from "./world";

// What release 06cc811 stored, with a row in every table.
const known = knownOf("format-1");

test("no released migration has changed", () => {
  expect(Object.fromEntries(readMigrations().map(({ name, checksum }) => [name, checksum]))).toMatchObject(
    known.migrations,
  );
});

test("its sessions go on: the cookie, a pending sign-in, a key being scanned, a known and a trusted browser", async () => {
  const { ctx } = await openStored("format-1");
  expect(await findSession(ctx, claimsInHeader(known.cookie).token)).toMatchObject({
    standing: "full",
    user: { id: known.app.id },
  });
  expect((await findSession(ctx, known.pendingToken)).standing).toBe("pending");
  expect(
    ok(await signInWithPassword(ctx, known.app.email, known.password, { trustTokens: [known.trustToken] })).stage,
  ).toBe("full");
  expect(await accountsOfBrowser(contextFor(ctx, { browserToken: known.browserToken }))).toMatchObject([
    { id: known.app.id },
  ]);
  expect((await findMembers(ctx, known.team.id, { status: "in-grace" })).items).toMatchObject([
    { email: "late@example.test" },
  ]);
  ok(await confirmKey(ctx, await findSession(ctx, known.pendingKey.token), codeFor(known.pendingKey.key)));
});

test("its app's refresh token is exchanged, for an ID token under the same key", async () => {
  const { ctx } = await openStored("format-1");
  const oidc = await serveOidc(ctx);
  const userinfo = await oidc("/me", { headers: { Authorization: `Bearer ${known.tokens.access_token}` } });
  expect(await userinfo.json()).toMatchObject({ sub: known.app.id, teams: [known.team.id] });
  const body = new URLSearchParams({
    ...known.client,
    grant_type: "refresh_token",
    refresh_token: known.tokens.refresh_token,
  });
  const { id_token } = await (await oidc("/token", { method: "POST", body })).json();
  expect(id_token.split(".")[0]).toBe(known.tokens.id_token.split(".")[0]);
});

test("each kind of factor signs in, and what was used, locked or disabled stays so", async () => {
  const { ctx, pending, answer } = await openStored("format-1");
  expect(await answer("app", "totp", codeFor(known.app.key))).toBe("accepted");
  expect(await answer("app", "backup-code", known.backupCodes[0])).toBe("backup-code-used");
  expect(await answer("app", "backup-code", known.backupCodes[1])).toBe("accepted");
  expect(await answer("locked", "totp", codeFor(known.locked.key))).toBe("locked");
  expect(codeOf(await signInWithPassword(ctx, known.disabled.email, known.password))).toBe("account-disabled");
  expect((await pending("operator")).operator).toBe(true);

  const browser = contextFor(ctx, { browserToken: newToken() });
  ok(
    await signInWithPasskey(
      browser,
      newSecurityKey(known.passkey.securityKey).get(await assertionOptions(browser, undefined)),
    ),
  );
  const value = phoneCode("JBSWY3DPEHPK3PXP", Math.floor(Date.now() / MINUTE));
  ok(await passChallenge(ctx, await pending("imported", "old password"), { kind: "totp", value }));
});

test("its team keeps its mandate, key, invitation and log, and the site its policy", async () => {
  const { ctx, sessionOf, pending } = await openStored("format-1");
  const { sponsor } = ok(await authenticateKey(ctx, known.apiKey));
  expect(await teamPolicy(ctx, sponsor.team)).toMatchObject({ required: true, graceDays: 3 });
  expect(codeOf(await authenticateKey(contextFor(ctx, { address: "192.0.2.1" }), known.apiKey))).toBe(
    "address-not-allowed",
  );
  const [invitation] = (await openInvitations(ctx, { email: known.former.email })).items;
  ok(
    await acceptInvitation(
      ctx,
      await sessionOf(
        await passChallenge(ctx, await pending("former"), { kind: "totp", value: codeFor(known.former.key) }),
      ),
      invitation.id,
    ),
  );
  expect((await findTeamEvents(ctx, known.team.id, { type: "override.approved" })).items).toMatchObject([
    { detail: { checked: "In person." } },
  ]);
  expect(await siteChoices(ctx)).toMatchObject({ signUp: "domains", domains: "example.test" });
});

test("its links work, and its waiting mail can be read", async () => {
  const { ctx } = await openStored("format-1");
  expect((await ctx.db.queuedMail.findMany()).map((mail) => asText(openMessage(ctx, mail), "")).join()).toContain(
    "/recovery/cancel",
  );
  ok(await finishSignUp(ctx, known.signUpToken, known.password));
  expect(await undoEmailChange(ctx, known.undoToken)).toMatchObject({ email: known.moved.email });
});

test("its recoveries run to their end: by mail, by override and by review", async () => {
  const { ctx, sessionOf, pending, enrol } = await openStored("format-1");
  const [review] = (await reviewQueue(ctx)).items;
  expect(`${(await openDocument(ctx, review.id)).bytes}`).toBe("%PDF-1.7 an ID");
  ok(await decideReview(byCommand(ctx), review.id, { approve: true, reason: "", otherChecks: "Called." }));

  vi.setSystemTime(Date.now() + DAY);
  await advanceRecoveries(ctx);
  const grants = [await redeemOverride(ctx, await pending("vouched"), known.overrideCode)];
  for (const recipient of [known.recovering.email, "contact@example.test"]) {
    const [mail] = await ctx.db.queuedMail.findMany({
      where: { recipient, subject: { contains: "can now be finished" } },
    });
    grants.push(
      await redeemRecovery(ctx, new URL(openMessage(ctx, mail).action.url).searchParams.get("token"), known.password),
    );
  }
  for (const grant of grants) await enrol(await sessionOf(grant));
});

test("its apps go on requiring PKCE", async () => {
  const { ctx } = await openStored("format-1");
  expect(await ctx.db.app.findMany()).toMatchObject([{ requiresPkce: true, public: false, offline: false }]);
});

test("its accounts get usernames, each with a suffix", async () => {
  const { ctx } = await openStored("format-1");
  const users = await ctx.db.user.findMany({ where: { createdAt: { lte: new Date(known.madeAt) } } });
  expect(users.length).toBeGreaterThan(1);
  for (const { id, username } of users) {
    expect(username).toMatch(/^[a-z0-9][a-z0-9._-]*-[0-9a-f]{4}$/);
    expect(await ctx.db.username.findUnique({ where: { username } })).toEqual({ username, userId: id });
  }
});
