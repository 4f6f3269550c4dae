import { asOperator, type NotAnOperator } from "@/lib/accounts/permissions";
import { recordEvent } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import { transaction } from "@/lib/platform/context";
import type { SigningKey } from "@/lib/platform/generated/client";
import { openJson, sealJson } from "@/lib/platform/keys/keyring";
import { accepted, type Outcome } from "@/lib/platform/outcome";
import { generateKeyPair, randomUUID } from "node:crypto";
import { promisify } from "node:util";
import type { JWK } from "oidc-provider";

// Newest first, the keys are: the next, the one that signs, and the one before. The next is published ahead of its
// use, so apps that cache the key set already have it when a rotation comes.
const KEPT = 3;

/** The signer first. Makes the first keys if there are none. */
export async function signingKeys(ctx: Context): Promise<SigningKey[]> {
  const [next, signer, ...earlier] = await ctx.db.signingKey.findMany({ orderBy: { position: "desc" } });
  if (next && signer) return [signer, next, ...earlier];
  const fresh = [await newSigningKey(ctx), await newSigningKey(ctx)];
  await transaction(ctx, async (tx) => {
    await lockKeys(tx);
    if ((await tx.db.signingKey.count()) === 0) await tx.db.signingKey.createMany({ data: fresh });
  });
  return signingKeys(ctx);
}

export function openSigningKey(ctx: Context, { id, sealedKey }: SigningKey): JWK {
  return {
    ...openJson<object>(ctx.keyring, sealedKey, signingKeyOwner(id)),
    kid: id,
    use: "sig",
    alg: "RS256",
  };
}

/** With `withdraw`, every present key goes at once, for when they may have leaked. Gives the new signer's id. */
export async function rotateSigningKey(
  ctx: Context,
  withdraw: boolean,
): Promise<Outcome<NotAnOperator, { kid?: string }>> {
  await signingKeys(ctx);
  const fresh = [await newSigningKey(ctx), ...(withdraw ? [await newSigningKey(ctx)] : [])];
  return asOperator(ctx, async (tx) => {
    await lockKeys(tx);
    const surplus = await tx.db.signingKey.findMany({ orderBy: { position: "desc" }, skip: withdraw ? 0 : KEPT - 1 });
    await tx.db.signingKey.deleteMany({ where: { id: { in: surplus.map(({ id }) => id) } } });
    await tx.db.signingKey.createMany({ data: fresh });
    await recordEvent(tx, null, "app.signing-key-rotated", { withdraw });
    return accepted({ kid: (await signingKeys(tx))[0]?.id });
  });
}

async function newSigningKey(ctx: Context): Promise<Omit<SigningKey, "position">> {
  const { privateKey } = await promisify(generateKeyPair)("rsa", { modulusLength: 2048 });
  const id = randomUUID();
  return {
    id,
    sealedKey: sealJson(ctx.keyring, privateKey.export({ format: "jwk" }), signingKeyOwner(id)),
  };
}

async function lockKeys(tx: Transaction): Promise<void> {
  await tx.db.$executeRaw`LOCK TABLE "SigningKey" IN EXCLUSIVE MODE`;
}

export function signingKeyOwner(id: string): string {
  return `signing-key:${id}`;
}
