import { accountsOfBrowser } from "@/lib/accounts/known-browsers";
import { markSetSaved, storeShownSet } from "@/lib/factors/backup-codes/sets";
import { settleContest } from "@/lib/operator/contests";
import { resetFactor } from "@/lib/operator/reset";
import { decideReview } from "@/lib/operator/reviews";
import { setVerified } from "@/lib/operator/teams";
import { setDisabled } from "@/lib/operator/users";
import { DAY, MINUTE } from "@/lib/platform/clock";
import { transaction } from "@/lib/platform/context";
import { setMandate } from "@/lib/policy/mandates/mandates";
import { confirmRecovery, requestRecovery } from "@/lib/recovery/by-email";
import { cancelByLink, cancelFor, cancelFromKnownBrowser, contestByLink } from "@/lib/recovery/cancel";
import { approveOverride, declineOverride } from "@/lib/recovery/overrides/decide";
import { requestOverride } from "@/lib/recovery/overrides/request";
import { confirmReview, fileReview } from "@/lib/recovery/reviews/reviews";
import { confirmEmailChange, requestEmailChange, undoEmailChange } from "@/lib/self-service/email";
import { confirmKey, offerKey } from "@/lib/self-service/enrolment";
import { linkIdentity, unlinkIdentity } from "@/lib/self-service/identities";
import { requestPasswordReset, resetPassword } from "@/lib/self-service/password";
import { findSession } from "@/lib/sign-in/current-session";
import { requestAddressProof, signInByAddressProof } from "@/lib/sign-in/external/by-mail";
import { signInByProvider } from "@/lib/sign-in/external/by-provider";
import { reauthenticate } from "@/lib/sign-in/external/reauthenticate";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { redeemRecovery } from "@/lib/sign-in/recovery/finish";
import { redeemOverride } from "@/lib/sign-in/recovery/override";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { removeMember, setRole } from "@/lib/teams/members";
import { setTeamPolicy } from "@/lib/teams/policy";
import { findMember } from "@/lib/teams/roles";
import { deleteTeam } from "@/lib/teams/teams";
import { checkRecoveries } from "@/server/sweep";
import { byCommand } from "@/test/actors";
import { phoneCode, stepOf } from "@/test/phone";
import { expect } from "vitest";
import { follow, SPARE } from "./scene";

// Everything that anyone can do. A step that is not open to its actor just now does nothing.

const memberOf = ({ ctx }, team, { id }) => findMember(ctx, { teamId: team.id, userId: id });
const browserOf = ({ ctx }, { browserToken }) => ({ ...ctx, client: { ...ctx.client, browserToken } });

/** The first of these attempts that is accepted. */
async function firstAccepted(items, attempt) {
  for (const item of items) {
    const outcome = await attempt(item);
    if (outcome.ok) return outcome;
  }
}

/** By their password, an outside account of theirs, or a mailed link if they have turned to that. */
async function takeFirstStep(scene, person, state) {
  const browser = browserOf(scene, person);
  const ticket =
    (await firstAccepted(person.password ? [person.password] : [], (password) =>
      signInWithPassword(browser, state.email, password),
    )) ?? (await firstAccepted(person.identities, (who) => signInByProvider(browser, who)));
  if (ticket || !person.mailsIn || !person.reads.includes(state.email)) return ticket;
  await requestAddressProof(browser, person.identities[0], state.email);
  await scene.deliver();
  return follow(scene, person, "/login/provider/confirm", (token) =>
    signInByAddressProof(browser, person.identities[0], token),
  );
}

async function withFirstStep(scene, person, state, work) {
  const ticket = await takeFirstStep(scene, person, state);
  if (!ticket) return;
  expect(ticket.stage, "a first step alone").toBe("pending-2fa");
  return work(await findSession(scene.ctx, ticket.token));
}

/** Gives the session, if their phone is the account's. */
function withPhone(scene, person, state) {
  if (!person.key) return;
  return withFirstStep(scene, person, state, async (pending) => {
    scene.wait(30_000);
    const value = phoneCode(person.key, stepOf(scene.ctx.clock()));
    const ticket = await passChallenge(browserOf(scene, person), pending, { kind: "totp", value });
    const session = ticket.ok ? await findSession(scene.ctx, ticket.token) : undefined;
    if (session) scene.proved = { person, sessionId: session.id };
    return session;
  });
}

let passwords = 0;

export const personSteps = {
  "loses their phone": (_, person) => void (person.key = undefined),
  "signs in": withPhone,
  "turns to mailed links": (_, person) => void (person.mailsIn = true),
  async "links a provider"(scene, person, state) {
    const session = await withPhone(scene, person, state);
    if (session?.standing === "full") await linkIdentity(scene.ctx, session, person.identities[0]);
  },
  async "unlinks a provider"(scene, person, state) {
    const session = await withPhone(scene, person, state);
    if (session?.standing === "full") await unlinkIdentity(scene.ctx, session, state.identities[0]?.id ?? "");
  },
  async "moves the address"(scene, person, state) {
    const session = await withPhone(scene, person, state);
    if (session?.standing !== "full") return;
    await requestEmailChange(
      scene.ctx,
      session,
      person.reads.find((address) => address !== state.email),
    );
    await scene.deliver();
    await follow(scene, person, "/email/confirm", (token) => confirmEmailChange(scene.ctx, token));
  },
  "presses undo": (scene, person) => follow(scene, person, "/email/undo", (token) => undoEmailChange(scene.ctx, token)),
  "claims the account": (scene, person) =>
    follow(scene, person, "/email/contest", (token) => contestByLink(scene.ctx, token)),
  "cancels by link": (scene, person) =>
    follow(scene, person, "/recovery/cancel", (token) => cancelByLink(scene.ctx, token)),
  async "cancels by banner"(scene, person) {
    for (const { id } of await accountsOfBrowser(browserOf(scene, person))) await cancelFromKnownBrowser(scene.ctx, id);
  },
  async "resets the password"(scene, person, state) {
    if (!person.reads.includes(state.email)) return;
    await requestPasswordReset(scene.ctx, state.email);
    await scene.deliver();
    const password = `a different phrase, number ${++passwords} of many`;
    if (await follow(scene, person, "/reset-password", (token) => resetPassword(scene.ctx, token, password)))
      person.password = password;
  },
  "recovers by mail": (scene, person, state) =>
    withFirstStep(scene, person, state, async (pending) => {
      await requestRecovery(scene.ctx, pending);
      await scene.deliver();
      await follow(scene, person, "/recovery/start", (token) => confirmRecovery(scene.ctx, token));
    }),
  "files a review": (scene, person, state) =>
    withFirstStep(scene, person, state, async (pending) => {
      await fileReview(scene.ctx, pending, {
        contactEmail: person.contact,
        statement: "Lost.",
        document: Buffer.from("%PDF-1.7"),
      });
      await scene.deliver();
      await follow(scene, person, "/recovery/review/confirm", (token) => confirmReview(scene.ctx, token));
    }),
  "asks the teams": (scene, person, state) =>
    withFirstStep(scene, person, state, async (pending) => {
      for (const team of scene.teams)
        if ((await requestOverride(scene.ctx, pending, team.id)).ok) team.askedBy = person;
    }),
  async redeems(scene, person, state) {
    if (!state.recovery) return;
    const vouched = await firstAccepted(person.identities, (who) =>
      reauthenticate(scene.ctx, who, { userId: scene.id, purpose: "recovery-reauth" }),
    );
    const ticket =
      (await follow(scene, person, "/recovery/finish", (token) =>
        redeemRecovery(scene.ctx, token, vouched ?? person.password ?? ""),
      )) ??
      (person.code &&
        (await withFirstStep(scene, person, state, (pending) => redeemOverride(scene.ctx, pending, person.code))));
    if (!ticket?.ok) return;
    person.grant = await findSession(scene.ctx, ticket.token);
    scene.granted = { person, sessionId: person.grant.id };
  },
  /** With the session as it was when redeemed, like a request that has just passed its guard. */
  async enrols(scene, person) {
    const offer = person.grant && (await offerKey(scene.ctx, person.grant));
    if (!offer?.ok) return;
    const { grant } = person;
    if (!(await confirmKey(scene.ctx, grant, phoneCode(offer.manualKey, stepOf(scene.ctx.clock())))).ok) return;
    Object.assign(person, { key: offer.manualKey, grant: undefined });
    scene.granted = { person, sessionId: grant.id, enrolled: true };
    await transaction(scene.ctx, async (tx) =>
      markSetSaved(tx, scene.id, await storeShownSet(tx, scene.id, { salt: "none", hashes: [] })),
    );
  },
};

const asHead = (work) => async (scene, team, state) => {
  const head = await memberOf(scene, team, team.head);
  if (head) await work(scene, head, team, state);
};
const policy = (change) => asHead(({ ctx }, head) => setTeamPolicy(ctx, head, change));
const requestTo = (team, state) => state.overrides.find(({ teamId }) => teamId === team.id)?.id ?? "";

export const teamSteps = {
  approves: asHead(async (scene, head, team, state) => {
    const admin = await memberOf(scene, team, team.admin);
    const outcome = await approveOverride(
      scene.ctx,
      admin.adminTerm ? admin : head,
      requestTo(team, state),
      "In person.",
    );
    if (outcome.ok) team.askedBy.code = outcome.code;
  }),
  declines: asHead(({ ctx }, head, team, state) => declineOverride(ctx, head, requestTo(team, state))),
  "closes recovery by mail": policy({ emailRecovery: false }),
  "opens recovery by mail": policy({ emailRecovery: true }),
  "lengthens the wait": policy({ recoveryWaitHours: 100 }),
  "requires passkeys": asHead(({ ctx }, _, team) => transaction(ctx, (tx) => setMandate(tx, team.id, "passkey", 0))),
  "promotes the member": asHead(({ ctx, id }, head) => setRole(ctx, head, id, "admin")),
  "demotes the member": asHead(({ ctx, id }, head) => setRole(ctx, head, id, "member")),
  "removes the member": asHead(({ ctx, id }, head) => removeMember(ctx, head, id)),
  "demotes its admin": asHead(({ ctx }, head, team) => setRole(ctx, head, team.admin.id, "member")),
  "deletes itself": asHead(({ ctx }, head) => deleteTeam(ctx, head)),
};

const review =
  (approve) =>
  ({ ctx }, _, state) =>
    decideReview(byCommand(ctx), state.review?.id ?? "", { approve, reason: "Seen.", otherChecks: "Called." });
const reset =
  (contactEmail) =>
  ({ ctx, id }) =>
    resetFactor(byCommand(ctx), id, { reason: "In person.", contactEmail });

export const operatorSteps = {
  resets: reset(""),
  "resets to another address": reset(SPARE),
  "approves the review": review(true),
  "declines the review": review(false),
  cancels: ({ ctx, id }) => cancelFor(ctx, id),
  "verifies the first team": ({ ctx, teams }) => setVerified(byCommand(ctx), teams[0].id, true),
  "unverifies the first team": ({ ctx, teams }) => setVerified(byCommand(ctx), teams[0].id, false),
  disables: ({ ctx, id }) => setDisabled(byCommand(ctx), id, true),
  enables: ({ ctx, id }) => setDisabled(byCommand(ctx), id, false),
  async settles(scene) {
    for (const address of scene.owner.reads)
      if ((await settleContest(byCommand(scene.ctx), scene.id, address)).ok) return (scene.displaced = []);
  },
};

const pass = (howLong) => async (scene, _, state) => {
  scene.wait(howLong(state));
  await checkRecoveries(scene.ctx);
};
const leftOf = ({ recovery, now }) => Math.max(0, (recovery?.readyAt ?? now) - now);

export const timeSteps = {
  "nearly ends the wait": pass((state) => Math.max(0, leftOf(state) - MINUTE)),
  "ends the wait": pass(leftOf),
  "passes two days": pass(() => 2 * DAY),
  "passes a week": pass(() => 7 * DAY),
};
