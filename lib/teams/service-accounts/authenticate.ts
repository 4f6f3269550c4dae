import { before, MINUTE } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { ApiKey, Prisma, ServiceAccount } from "@/lib/platform/generated/client";
import { hashToken } from "@/lib/platform/keys/tokens";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import type { Member } from "../roles";
import { adminOfTerm } from "../roles";
import { admits } from "./allowlist";

export interface Caller {
  key: ApiKey;
  account: ServiceAccount;
  /** The admin who answers for the key. Its writes are made with their authority. */
  sponsor: Member;
}

export type KeyRefusal = "key-unknown" | "api-key-expired" | "key-suspended" | "address-not-allowed";

export function authenticateKey(ctx: Context, presented: string): Promise<Outcome<KeyRefusal, Caller>> {
  return admitKey(ctx, { keyHash: hashToken(presented) });
}

export async function admitKey(
  ctx: Context,
  where: Prisma.ApiKeyWhereUniqueInput,
): Promise<Outcome<KeyRefusal, Caller>> {
  const now = ctx.clock();
  const key = await ctx.db.apiKey.findUnique({ where, include: { account: true } });
  if (!key) return refused("key-unknown");
  if (key.expiresAt <= now) return refused("api-key-expired");
  const sponsor = await adminOfTerm(ctx, key.adminTerm);
  if (!sponsor) return refused("key-suspended");
  if (!admits(key.account.allowlist, ctx.client.address))
    return refused("address-not-allowed", { item: ctx.client.address ?? "unknown" });

  if (!key.lastUsedAt || key.lastUsedAt < before(now, MINUTE)) {
    await ctx.db.apiKey.updateMany({
      where: { id: key.id },
      data: { lastUsedAt: now, lastAddress: ctx.client.address },
    });
  }
  return accepted({ key, account: key.account, sponsor });
}
