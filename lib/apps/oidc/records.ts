import { after, SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { hashToken } from "@/lib/platform/keys/tokens";
import type { AdapterPayload } from "oidc-provider";
import { z } from "zod";
import type { Freshness } from "../access";
import type { AppWithTeams } from "../apps";
import { findApp } from "../apps";

// The provider's codes, tokens and open requests. Their ids are the secrets, so rows are found by hash and sealed.

function recordKey(model: string, id: string): string {
  return hashToken(`${model}:${id}`);
}

export async function saveRecord(
  ctx: Context,
  model: string,
  id: string,
  payload: AdapterPayload,
  seconds: number,
): Promise<void> {
  const key = recordKey(model, id);
  const data = {
    sealedPayload: ctx.keyring.seal(Buffer.from(JSON.stringify(payload)), recordOwner(key)),
    expiresAt: after(ctx.clock(), seconds * SECOND),
  };
  await ctx.db.ssoRecord.upsert({ where: { key }, create: { key, ...data }, update: data });
}

export async function findRecord(ctx: Context, model: string, id: string): Promise<AdapterPayload | undefined> {
  const key = recordKey(model, id);
  const row = await ctx.db.ssoRecord.findUnique({ where: { key, expiresAt: { gt: ctx.clock() } } });
  if (!row) return undefined;
  return {
    ...JSON.parse(ctx.keyring.open(row.sealedPayload, recordOwner(key)).toString()),
    ...(row.consumed && { consumed: true }),
  };
}

/** True for exactly one caller. */
export async function consumeRecord(ctx: Context, model: string, id: string): Promise<boolean> {
  const { count } = await ctx.db.ssoRecord.updateMany({
    where: { key: recordKey(model, id), consumed: false },
    data: { consumed: true },
  });
  return count === 1;
}

export async function deleteRecord(ctx: Context, model: string, id: string): Promise<void> {
  await ctx.db.ssoRecord.deleteMany({ where: { key: recordKey(model, id) } });
}

export async function sweepSsoRecords(ctx: Context): Promise<void> {
  await ctx.db.ssoRecord.deleteMany({ where: { expiresAt: { lte: ctx.clock() } } });
}

const freshness = z.object({ askedAt: z.number(), maxAgeSeconds: z.number().optional() });

export interface OpenRequest {
  app: AppWithTeams;
  freshness: Freshness;
}

/** An app's request that is waiting for the user. */
export async function openRequest(ctx: Context, uid: string): Promise<OpenRequest | undefined> {
  const { params, prompt } = (await findRecord(ctx, "Interaction", uid)) ?? {};
  const app = params && (await findApp(ctx, String(params.client_id)));
  return app ? { app, freshness: freshness.parse(prompt?.details) } : undefined;
}

/** The API key behind a client-credentials token, with the scopes that the token was given. */
export async function keyOfToken(ctx: Context, token: string): Promise<{ id: string; scopes: string[] } | undefined> {
  const { extra, scope } = (await findRecord(ctx, "ClientCredentials", token)) ?? {};
  return typeof extra?.key_id === "string" ? { id: extra.key_id, scopes: scope?.split(" ") ?? [] } : undefined;
}

export function recordOwner(key: string): string {
  return `sso:${key}`;
}
