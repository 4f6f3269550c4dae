import { makeFirstOperator } from "@/lib/operator/first-operator";
import { decideReview, openDocument, reviewQueue } from "@/lib/operator/reviews";
import { DAY } from "@/lib/platform/clock";
import { openMessage } from "@/lib/platform/mail/queue";
import { confirmRecovery } from "@/lib/recovery/by-email";
import { cancelByLink, contestByLink } from "@/lib/recovery/cancel";
import { approveOverride } from "@/lib/recovery/overrides/decide";
import { openOverrides } from "@/lib/recovery/overrides/open";
import { confirmReview } from "@/lib/recovery/reviews/reviews";
import { advanceRecoveries } from "@/lib/recovery/wait";
import { confirmEmailChange, undoEmailChange } from "@/lib/self-service/email";
import { resetPassword } from "@/lib/self-service/password";
import { signInByAddressProof } from "@/lib/sign-in/external/by-mail";
import { confirmOwnAddress } from "@/lib/sign-in/password/unconfirmed-address";
import { redeemRecovery } from "@/lib/sign-in/recovery/finish";
import { redeemOverride } from "@/lib/sign-in/recovery/override";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { stepUp } from "@/lib/sign-in/second-factor/step-up";
import { finishSignUp, joinByInvitation } from "@/lib/sign-in/sign-up/sign-up";
import { acceptInvitation } from "@/lib/teams/invitations/answer";
import { openInvitations } from "@/lib/teams/invitations/open";
import { findMember } from "@/lib/teams/roles";
import { expect, test, vi } from "vitest";
import { byCommand } from "./actors";
import { newExternalIdentity } from "./external-identities";
import { callApi, sessionBehind } from "./format-clients";
import { codeFor, knownOf, openStored } from "./format-stored";
import { codeOf, ok } from "./world";

// What people had asked of release 51558b5 and not yet finished: links, invitations and recoveries.
const known = knownOf("format-2");
const { links, password, people } = known;

test("a link of each purpose does what it was mailed for", async () => {
  const { ctx } = await openStored("format-2");
  const newcomer = { name: "", password };
  const uses = {
    "sign-up": (token) => finishSignUp(ctx, token, password),
    invitation: (token) => joinByInvitation(ctx, token, newcomer),
    "invitation-to-site": (token) => joinByInvitation(ctx, token, newcomer),
    "reset-password": (token) => resetPassword(ctx, token, password),
    "prove-address": (token) => signInByAddressProof(ctx, newExternalIdentity({ subject: "proving" }), token),
    "step-up": async (reauth) =>
      stepUp(ctx, await sessionBehind(ctx, known.cookies.staleProvider), { reauth }, { kind: "totp", value: "" }),
    "confirm-email": (token) => confirmOwnAddress(ctx, token, { mark: "", password: known.imported.password }),
    "change-email": (token) => confirmEmailChange(ctx, token),
    "undo-email": (token) => undoEmailChange(ctx, token),
    "contest-email": (token) => contestByLink(ctx, token),
    "start-recovery": (token) => confirmRecovery(ctx, token),
    "cancel-recovery": (token) => cancelByLink(ctx, token),
    "confirm-review": (token) => confirmReview(ctx, token),
    "finish-recovery": (token) => redeemRecovery(ctx, token, { reauth: links["recovery-voucher"].token }),
    "finish-recovery-by-command": (token) => redeemRecovery(ctx, token, password),
    async "first-operator"(token) {
      // It works only on a site that has none.
      await ctx.db.user.updateMany({ data: { operator: false } });
      return makeFirstOperator(ctx, token, { ...newcomer, email: "first@example.test" });
    },
  };
  expect([...Object.keys(uses), "recovery-voucher"].sort()).toEqual(Object.keys(links).sort());
  for (const [name, use] of Object.entries(uses))
    expect.soft(codeOf(await use(links[name].token)), name).toBe("accepted");
});

test("someone who left a team accepts its invitation, and gets no new grace", async () => {
  const { ctx, pending, sessionOf } = await openStored("format-2");
  const [invitation] = (await openInvitations(ctx, { email: "former@example.test" })).items;
  const answer = { kind: "totp", value: codeFor(people.former.key) };
  ok(
    await acceptInvitation(
      ctx,
      await sessionOf(await passChallenge(ctx, await pending("former"), answer)),
      invitation.id,
    ),
  );
  const { items } = await callApi(ctx, known.keys.read, "GET /members");
  expect(items).toContainEqual(expect.objectContaining({ email: "former@example.test", role: "member" }));
  const { graceFrom } = await findMember(ctx, { teamId: known.teams.harbour, userId: people.former.id });
  expect(Date.now() - graceFrom).toBeGreaterThan(3 * DAY);
});

test("recoveries keep their waits and run to their end: by mail, override, review and an operator's reset", async () => {
  const { ctx, enrol, pending, sessionOf } = await openStored("format-2");
  const [review] = (await reviewQueue(ctx)).items;
  expect(`${(await openDocument(ctx, review.id)).bytes}`).toBe("%PDF-1.7 an ID");
  ok(await decideReview(byCommand(ctx), review.id, { approve: true, reason: "", otherChecks: "Called." }));
  const [request] = await openOverrides(ctx, { userId: people.asking.id });
  const owner = await findMember(ctx, { teamId: known.teams.harbour, userId: people.owner.id });
  const codes = {
    asking: ok(await approveOverride(ctx, owner, request.id, "Called.")).code,
    vouched: known.overrideCode,
  };

  async function finishLinkAfter(wait, name) {
    vi.setSystemTime(Date.now() + wait);
    await advanceRecoveries(ctx);
    const mails = await ctx.db.queuedMail.findMany({ where: { recipient: `${name}@example.test` } });
    const urls = mails.map((mail) => openMessage(ctx, mail).action?.url);
    return urls.map((url) => /\/recovery\/finish\?token=([\w-]+)/.exec(url)?.[1]).find(Boolean);
  }
  const finish = async (token) => enrol(await sessionOf(await redeemRecovery(ctx, token, password)));
  // This account is of high value, and waits twice as long.
  expect(await finishLinkAfter(DAY, "waiting")).toBeUndefined();
  for (const [name, code] of Object.entries(codes))
    await enrol(await sessionOf(await redeemOverride(ctx, await pending(name), code)));
  for (const name of ["contact", "approved-contact", "reset"]) await finish(await finishLinkAfter(0, name));
  await finish(await finishLinkAfter(DAY, "waiting"));
});
