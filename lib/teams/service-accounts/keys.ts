import { recordTeamEvent } from "@/lib/platform/audit/events";
import { after, before, DAY, HOUR } from "@/lib/platform/clock";
import { type Context, type Transaction, transaction } from "@/lib/platform/context";
import type { ApiKey, ServiceAccount } from "@/lib/platform/generated/client";
import { hashToken } from "@/lib/platform/keys/tokens";
import { say } from "@/lib/platform/language/phrase";
import { queueMail } from "@/lib/platform/mail/queue";
import type { Method } from "@/lib/platform/methods";
import { type Outcome, type Refusal, accepted, refused } from "@/lib/platform/outcome";
import { expiryIn } from "@/lib/platform/period";
import { routes } from "@/lib/platform/routes";
import { randomBytes } from "node:crypto";
import { type Admin, type Member, adminOfTerm, asAdmin } from "../roles";

export const SCOPES = ["read", "write"] as const;
export type Scope = (typeof SCOPES)[number];

export const LONGEST_KEY_DAYS = 730;
export const LONGEST_OVERLAP_HOURS = 720;

export interface KeyTerms {
  scopes: string[];
  lifetimeDays: number;
}

type Unchangeable = "role-too-low" | "key-gone";

/** What an Authorization header presents, or nothing. */
export function bearerIn(header: string | null | undefined): string {
  return /^Bearer +(\S+)$/i.exec(header ?? "")?.[1] ?? "";
}

export function isKeyShaped(text: string): boolean {
  return /^sp_[0-9a-f]{64}$/.test(text);
}

export function isLifetime(days: number): boolean {
  return days >= 1 && days <= LONGEST_KEY_DAYS;
}

/** No admin has this term, so a key that carries it is suspended. */
export const NO_TERM = "";

export type KeyState = "active" | "expired" | "suspended";

export function stateOfKey(ctx: Context, { expiresAt, sponsored }: { expiresAt: Date; sponsored: boolean }): KeyState {
  return expiresAt <= ctx.clock() ? "expired" : sponsored ? "active" : "suspended";
}

export async function keyState(ctx: Context, { expiresAt, adminTerm }: ApiKey): Promise<KeyState> {
  return stateOfKey(ctx, { expiresAt, sponsored: (await adminOfTerm(ctx, adminTerm)) !== null });
}

export function methodsOfKey({ methods }: ApiKey): { methods: Method[] } {
  return { methods: methods as Method[] };
}

/** The key exists in the clear only here. */
export interface NewKey {
  key: string;
  accountId: string;
}

/** It is worth what its maker has proved, and stays so whoever adopts it. */
export async function issueKey(
  tx: Transaction,
  { team, adminTerm }: Admin,
  account: ServiceAccount,
  { scopes, lifetimeDays }: KeyTerms,
): Promise<NewKey> {
  const key = `sp_${randomBytes(32).toString("hex")}`;
  const now = tx.clock();
  const hint = key.slice(0, 9);
  await tx.db.apiKey.createMany({
    data: {
      accountId: account.id,
      keyHash: hashToken(key),
      hint,
      scopes,
      adminTerm,
      methods: tx.actor?.kind === "person" ? tx.actor.methods : [],
      lifetimeDays,
      createdAt: now,
      ...expiryIn(lifetimeDays, now),
    },
  });
  await recordTeamEvent(tx, team, null, "api-key.created", { name: account.name, key: hint, scopes: scopes.join(" ") });
  return { key, accountId: account.id };
}

/** A new key on the same terms. The old one works on for the overlap, but never past its own expiry. */
export async function rotateKey(
  ctx: Context,
  by: Member,
  id: string,
  overlapHours: number,
): Promise<Outcome<Unchangeable | "overlap-unusable", NewKey>> {
  if (!(overlapHours >= 0 && overlapHours <= LONGEST_OVERLAP_HOURS)) return refused("overlap-unusable");
  return onKey(ctx, by, id, "api-key.rotated", async (tx, admin, old) => {
    const expiresAt = after(tx.clock(), overlapHours * HOUR);
    await tx.db.apiKey.update({
      where: { id },
      data: { remindAt: null, ...(expiresAt < old.expiresAt && { expiresAt }) },
    });
    return accepted(await issueKey(tx, admin, old.account, old));
  });
}

export function revokeKey(ctx: Context, by: Member, id: string): Promise<Outcome<Unchangeable>> {
  return onKey(ctx, by, id, "api-key.revoked", async (tx) => {
    await tx.db.apiKey.delete({ where: { id } });
    return accepted();
  });
}

/** Makes this admin the one who answers for the key, which ends a suspension. */
export function adoptKey(ctx: Context, by: Member, id: string): Promise<Outcome<Unchangeable>> {
  return onKey(ctx, by, id, "api-key.adopted", async (tx, { adminTerm }) => {
    await tx.db.apiKey.update({ where: { id }, data: { adminTerm } });
    return accepted();
  });
}

function onKey<Result>(
  ctx: Context,
  by: Member,
  id: string,
  event: "api-key.rotated" | "api-key.revoked" | "api-key.adopted",
  work: (tx: Transaction, admin: Admin, key: ApiKey & { account: ServiceAccount }) => Promise<Result>,
): Promise<Result | Refusal<Unchangeable>> {
  return asAdmin(ctx, by, async (tx, admin) => {
    const key = await tx.db.apiKey.findFirst({
      where: { id, account: { teamId: admin.teamId } },
      include: { account: true },
    });
    if (!key) return refused("key-gone");
    await recordTeamEvent(tx, admin.team, null, event, { name: key.account.name, key: key.hint });
    return work(tx, admin, key);
  });
}

/** Warns of those that will soon expire. An expired key stays on the list for a month, so that an admin can see why something stopped. */
export async function sweepApiKeys(ctx: Context): Promise<void> {
  const now = ctx.clock();
  await ctx.db.apiKey.deleteMany({ where: { expiresAt: { lte: before(now, 30 * DAY) } } });
  const due = { remindAt: { lte: now }, expiresAt: { gt: now } };
  for (const { id, adminTerm, hint, expiresAt, account } of await ctx.db.apiKey.findMany({
    where: due,
    include: { account: true },
  })) {
    // A suspended key's notice waits for whoever adopts it.
    const admin = await adminOfTerm(ctx, adminTerm);
    if (!admin) continue;
    await transaction(ctx, async (tx) => {
      const { count } = await tx.db.apiKey.updateMany({ where: { id, ...due }, data: { remindAt: null } });
      if (count === 0) return;
      const url = tx.config.APP_URL + routes.team(admin.team.slug, "service-accounts");
      const paragraphs = [say("mail.key-expiring.body", { key: hint, name: account.name, time: expiresAt, url })];
      await queueMail(
        tx,
        admin.user.email,
        { subject: say("mail.key-expiring.subject"), paragraphs },
        { priority: "bulk" },
      );
    });
  }
}
