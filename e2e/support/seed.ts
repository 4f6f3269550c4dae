import { cookieSpec, sealJwt } from "@/lib/accounts/sessions/cookie";
import { startSession } from "@/lib/accounts/sessions/sessions";
import { drawSet } from "@/lib/factors/backup-codes/sets";
import { encodeSecret } from "@/lib/factors/totp/key-uri";
import { parseConfig } from "@/lib/platform/config/config";
import { contextFor, transaction } from "@/lib/platform/context";
import { newToken } from "@/lib/platform/keys/tokens";
import { sharePlatform } from "@/lib/platform/platform";
import { openPlatform } from "@/server/open-platform";
import { cheapHash } from "@/test/cheap-hash";
import { giveFactor } from "@/test/give-factor";
import { randomBytes } from "node:crypto";
import path from "node:path";

let drawn;

/** The core, opened on a running product's database, to set a scene that another test walks through by hand. */
export async function openCore(product, teardown, tree) {
  const config = parseConfig({ ...product.env, DATABASE_URL: product.databaseUrl(), REDIS_URL: "" });
  return contextFor(await openPlatform(config, teardown, { migrations: path.join(tree, "prisma", "migrations") }));
}

export async function seedAccount(ctx, account, { enrolled = true, ...columns }) {
  const passwordHash = cheapHash(account.password);
  const user = await ctx.db.user.create({
    data: { email: account.email, passwordHash, createdAt: new Date(), ...columns },
  });
  account.id = user.id;
  if (!enrolled) return;

  drawn ??= await drawSet(ctx);
  const secret = randomBytes(20);
  Object.assign(account, { key: encodeSecret(secret), backupCodes: drawn.codes });
  await transaction(ctx, (tx) => giveFactor(tx, user.id, secret, drawn));
}

export const seedTicket = (ctx, user, methods) =>
  transaction(ctx, (tx) => startSession(tx, { user, methods, provedAt: ctx.clock() }, { stage: "full" }));

/** Gives the cookies of a browser in which the account has just completed a sign-in. */
export async function seedSession(core, account) {
  const ctx = { ...core, client: { ...core.client, address: "127.0.0.1", browserToken: newToken() } };
  const ticket = await seedTicket(ctx, account, ["password", ...(account.key ? ["totp"] : [])]);
  sharePlatform(ctx);
  return {
    [cookieSpec("session-token").name]: sealJwt({ ...ticket }, 3600),
    [cookieSpec("browser").name]: ctx.client.browserToken,
  };
}
