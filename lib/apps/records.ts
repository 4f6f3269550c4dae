import { after, before, SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { execute, selectRows } from "@/lib/platform/database/direct";
import { openJson, sealJson } from "@/lib/platform/keys/keyring";
import { hashToken } from "@/lib/platform/keys/tokens";
import { sqltag } from "@prisma/client/runtime/client";
import type { AdapterPayload } from "oidc-provider";

import type { SsoRecord } from "@/lib/platform/generated/client";

// Apps' codes, tokens and open requests. Their ids are the secrets, so rows are found by hash and sealed.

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
  const sealed = sealJson(ctx.keyring, payload, recordOwner(key));
  await execute(
    ctx,
    sqltag`INSERT INTO "SsoRecord" (key, "sealedPayload", "expiresAt") VALUES (${key}, ${sealed}, ${after(ctx.clock(), seconds * SECOND)})
      ON CONFLICT (key) DO UPDATE SET "sealedPayload" = excluded."sealedPayload", "expiresAt" = excluded."expiresAt"`,
  );
}

/** Saves it only if there is none, and says whether it did. */
export async function claimRecord(ctx: Context, model: string, id: string, seconds: number): Promise<boolean> {
  const key = recordKey(model, id);
  const count = await execute(
    ctx,
    sqltag`INSERT INTO "SsoRecord" (key, "sealedPayload", "expiresAt")
      VALUES (${key}, ${sealJson(ctx.keyring, {}, recordOwner(key))}, ${after(ctx.clock(), seconds * SECOND)}) ON CONFLICT DO NOTHING`,
  );
  return count === 1;
}

export async function findRecord(ctx: Context, model: string, id: string): Promise<AdapterPayload | undefined> {
  const key = recordKey(model, id);
  const [row] = await selectRows<Pick<SsoRecord, "sealedPayload" | "consumed" | "consumedAt">>(
    ctx,
    sqltag`SELECT "sealedPayload", consumed, "consumedAt" FROM "SsoRecord" WHERE key = ${key} AND "expiresAt" > ${ctx.clock()}`,
  );
  if (!row) return undefined;
  const spent = row.consumed && !(row.consumedAt && row.consumedAt > stillGoodAfter(ctx, model));
  return {
    ...openJson<object>(ctx.keyring, row.sealedPayload, recordOwner(key)),
    ...(spent && { consumed: true }),
  };
}

/** Apps such as next-auth refresh from two requests at once. Nothing else gets a second use. */
const REFRESH_GRACE_MS = 5 * SECOND;

function stillGoodAfter(ctx: Context, model: string): Date {
  return model === "RefreshToken" ? before(ctx.clock(), REFRESH_GRACE_MS) : new Date("9999-01-01");
}

/** True for exactly one caller, or for a refresh token for all within moments of the first. */
export async function consumeRecord(ctx: Context, model: string, id: string): Promise<boolean> {
  const count = await execute(
    ctx,
    sqltag`
    UPDATE "SsoRecord" SET consumed = true, "consumedAt" = coalesce("consumedAt", ${ctx.clock()})
    WHERE key = ${recordKey(model, id)} AND (NOT consumed OR "consumedAt" > ${stillGoodAfter(ctx, model)})`,
  );
  return count === 1;
}

export async function deleteRecord(ctx: Context, model: string, id: string): Promise<void> {
  await ctx.db.ssoRecord.deleteMany({ where: { key: recordKey(model, id) } });
}

export async function sweepSsoRecords(ctx: Context): Promise<void> {
  await ctx.db.ssoRecord.deleteMany({ where: { expiresAt: { lte: ctx.clock() } } });
}

/** The API key behind a client-credentials token, with the scopes that the token was given. */
export async function keyOfToken(ctx: Context, token: string): Promise<{ id: string; scopes: string[] } | undefined> {
  const { extra, scope } = (await findRecord(ctx, "ClientCredentials", token)) ?? {};
  return typeof extra?.key_id === "string" ? { id: extra.key_id, scopes: scope?.split(" ") ?? [] } : undefined;
}

export function recordOwner(key: string): string {
  return `sso:${key}`;
}
