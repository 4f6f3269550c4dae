import { hashNewPassword } from "@/lib/accounts/passwords/hashes";
import { drawSet, markSetSaved, storeShownSet } from "@/lib/factors/backup-codes/sets";
import { addAuthenticator } from "@/lib/factors/totp/authenticators";
import { STANDARD } from "@/lib/factors/totp/codes";
import { encodeSecret } from "@/lib/factors/totp/key-uri";
import { parseConfig } from "@/lib/platform/config/config";
import { contextFor, transaction } from "@/lib/platform/context";
import { openPlatform } from "@/server/open-platform";
import { randomBytes } from "node:crypto";

let passwordHash;
let drawn;

/** The core, opened on a running product's database, to set a scene that another test walks through by hand. */
export async function openCore(product, teardown) {
  const config = parseConfig({ ...product.env, DATABASE_URL: product.databaseUrl(), REDIS_URL: "" });
  return contextFor(await openPlatform(config, teardown));
}

export async function seedAccount(ctx, account, { enrolled = true, ...columns }) {
  passwordHash ??= (await hashNewPassword(ctx, account.password, "")).passwordHash;
  const user = await ctx.db.user.create({
    data: { email: account.email, passwordHash, createdAt: new Date(), ...columns },
  });
  account.id = user.id;
  if (!enrolled) return;

  drawn ??= await drawSet(ctx);
  const secret = randomBytes(20);
  Object.assign(account, { key: encodeSecret(secret), backupCodes: drawn.codes });
  await transaction(ctx, async (tx) => {
    await addAuthenticator(tx, user.id, "Authenticator app", { ...STANDARD, secret }, 0);
    await markSetSaved(tx, user.id, await storeShownSet(tx, user.id, drawn));
  });
}
