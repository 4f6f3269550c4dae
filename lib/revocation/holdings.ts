import { firstStepsOf, identityLabel } from "@/lib/accounts/identities";
import { voidLaterUndos, WAYS_BACK } from "@/lib/accounts/links";
import { NO_PASSWORD } from "@/lib/accounts/passwords/hashes";
import type { Session } from "@/lib/accounts/sessions/sessions";
import { recordEvent, recordEvents } from "@/lib/platform/audit/events";
import type { Transaction } from "@/lib/platform/context";
import { hashToken } from "@/lib/platform/keys/tokens";
import { say } from "@/lib/platform/language/phrase";
import type { Phrase } from "@/lib/platform/language/translator";
import { isProvider } from "@/lib/platform/methods";
import { cancelRecovery } from "@/lib/recovery/cancel";
import { withdraw } from "@/lib/teams/invitations/send";
import { issuedBy, tellOfStopping } from "@/lib/teams/issued";
import { NO_TERM } from "@/lib/teams/service-accounts/keys";
import { endPersonalTokens } from "./personal-tokens";
import type { Fates, Holding } from "./reasons";

/** Whose access ends. An empty `whose` takes in everyone's, and what belongs to no account. */
export interface Revocation {
  tx: Transaction;
  whose: { userId: string } | { userId?: never };
  /** The session in which the user asked for it. */
  by?: Session;
  /** Adds to the user's notice, for what they would not expect to have lost. */
  tell(paragraph: Phrase): void;
  /** There is no such notice, though the account lives on. */
  isUntold: boolean;
}

/**
 * How each holding is ended, in this order. Sessions go first: whatever one of them is making just now then commits,
 * and is seen by the rest.
 */
export const END: { [Kind in Holding]: (revocation: Revocation, fate: Fates[Kind]) => Promise<unknown> } = {
  sessions: ({ tx, whose, by }, fate) =>
    tx.db.session.deleteMany({ where: { ...whose, ...(fate === "others" && by && { id: { not: by.id } }) } }),
  trustedBrowsers: ({ tx, whose }) => tx.db.trustedBrowser.deleteMany({ where: whose }),
  knownBrowsers({ tx, whose }, fate) {
    const spared = fate === "others" && { tokenHash: { not: hashToken(tx.client.browserToken ?? "") } };
    return tx.db.knownBrowser.deleteMany({ where: { ...whose, ...spared } });
  },
  offlineGrants: ({ tx, whose }) => tx.db.ssoGrant.deleteMany({ where: { ...whose, sessionId: null } }),
  personalTokens: ({ tx, whose, tell, isUntold }) => endPersonalTokens(tx, whose, isUntold ? undefined : tell),
  async recoveries({ tx, whose: { userId } }) {
    const open = { OR: [{ recovery: { isNot: null } }, { review: { isNot: null } }, { overrides: { some: {} } }] };
    for (const user of await tx.db.user.findMany({ where: userId ? { id: userId } : open }))
      await cancelRecovery(tx, user, userId ? "account-changed" : "by-hand");
  },
  links: endLinks,
  password: ({ tx, whose }) =>
    tx.db.user.updateMany({
      where: { id: whose.userId },
      data: { passwordHash: NO_PASSWORD, passwordImported: false },
    }),
  providers: unlinkProviders,
  passkeysAlone: ({ tx, whose }) => tx.db.passkey.updateMany({ where: whose, data: { signsInAlone: false } }),
  keys: suspendKeys,
  invitations: withdrawInvitations,
  approvals: voidApprovals,
};

async function endLinks({ tx, whose }: Revocation, fate: Fates["links"]): Promise<void> {
  await tx.db.link.deleteMany({ where: { ...whose, ...(fate !== "end" && { purpose: { notIn: WAYS_BACK } }) } });
  const user = fate === "but-earlier" && whose.userId && (await tx.db.user.findUnique({ where: { id: whose.userId } }));
  if (!user) return;
  const where = { userId: user.id, purpose: "undo-email", email: user.email };
  const own = await tx.db.link.findFirst({ where, orderBy: { expiresAt: "asc" } });
  if (own) await voidLaterUndos(tx, user.id, own);
}

/** What an admin issues carries their term. */
async function underOwnTerms({ tx, whose }: Revocation): Promise<{ adminTerm?: { in: string[] } }> {
  if (!whose.userId) return {};
  const memberships = await tx.db.membership.findMany({ where: whose });
  return { adminTerm: { in: memberships.flatMap(({ adminTerm }) => adminTerm ?? []) } };
}

async function voidApprovals(revocation: Revocation): Promise<void> {
  const { tx, whose } = revocation;
  await tx.db.override.updateMany({ where: await underOwnTerms(revocation), data: { adminTerm: null } });
  await tx.db.helpRequest.deleteMany({ where: { askerId: whose.userId } });
  // Nobody has this id. The sweep then tells those who were counting on the code.
  await tx.db.recovery.updateMany({ where: { via: "help-desk", approverId: whose.userId }, data: { approverId: "" } });
}

async function unlinkProviders({ tx, whose, by, tell }: Revocation, fate: Fates["providers"]): Promise<void> {
  const all = await tx.db.identity.findMany({ where: whose, include: { user: true }, orderBy: { createdAt: "asc" } });
  const [oldest] = all;
  // Someone who needed a mailed link to get in has no provider here, so the oldest would be a thief's.
  const isLastWayIn = by?.methods.some(isProvider) && oldest && !(await firstStepsOf(tx, oldest.userId)).password;
  const spared = all.find(({ founding }) => founding) ?? (isLastWayIn && oldest);
  for (const linked of all.filter((identity) => fate === "end" || identity !== spared)) {
    await tx.db.identity.delete({ where: { id: linked.id } });
    const identity = identityLabel(tx.config, linked);
    await recordEvent(tx, linked.user, "identity.unlinked", { identity });
    tell(say("mail.revoked.provider", { identity }));
  }
}

async function suspendKeys(revocation: Revocation): Promise<void> {
  const { tx, whose, tell } = revocation;
  const where = { ...(await underOwnTerms(revocation)), expiresAt: { gt: tx.clock() } };
  const keys = await tx.db.apiKey.findMany({ where, include: { account: { include: { team: true } } } });
  const user = keys.length > 0 && whose.userId && (await tx.db.user.findUnique({ where: { id: whose.userId } }));
  if (user) {
    const stopping = (await issuedBy(tx, { userId: user.id })).filter((issued) => issued.keys.length > 0);
    for (const { paragraphs } of await tellOfStopping(tx, user, stopping)) paragraphs.slice(0, 1).forEach(tell);
  }
  await tx.db.apiKey.updateMany({ where, data: { adminTerm: NO_TERM } });
  await recordEvents(
    tx,
    keys.map(({ hint, account: { team, name } }) => ({ type: "api-key.suspended", team, detail: { name, key: hint } })),
  );
}

async function withdrawInvitations(revocation: Revocation): Promise<void> {
  const { tx, whose, tell } = revocation;
  const sent = whose.userId ? { OR: [await underOwnTerms(revocation), { operatorId: whose.userId }] } : {};
  const open = await tx.db.invitation.findMany({
    where: { ...sent, expiresAt: { gt: tx.clock() } },
    include: { team: true },
  });
  await withdraw(tx, open);
  if (open.length > 0) tell(say("mail.revoked.invitations"));
}
