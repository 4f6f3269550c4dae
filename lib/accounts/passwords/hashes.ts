import type { Context } from "@/lib/platform/context";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { hash, verify } from "@node-rs/argon2";
import { timingSafeEqual } from "node:crypto";
import { isCommonPassword } from "./common";

export const SHORTEST_PASSWORD = 12;
export const LONGEST_PASSWORD = 256;

// argon2id is the library's default variant.
const COST = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };

/** No password hashes to all zeros. It is also checked when there is no account, so that the answer takes just as long. */
export const NO_PASSWORD = `$argon2id$v=19$m=${COST.memoryCost},t=${COST.timeCost},p=${COST.parallelism}$${"A".repeat(22)}$${"A".repeat(43)}`;

const BCRYPT_SALT_LENGTH = 29;

export type NewPasswordRefusal = "password-too-short" | "password-too-long" | "password-common" | "busy";

export async function hashNewPassword(
  ctx: Context,
  typed: string,
  email: string,
): Promise<Outcome<NewPasswordRefusal, { passwordHash: string }>> {
  const password = typed.normalize("NFC");
  const { length } = [...password];
  if (length < SHORTEST_PASSWORD) return refused("password-too-short");
  if (length > LONGEST_PASSWORD) return refused("password-too-long");
  if (await isCommonPassword(password, [email, ctx.config.APP_NAME])) return refused("password-common");
  return ctx.hashing.inTurn(async () => accepted({ passwordHash: await hashPassword(password) }));
}

export function hashPassword(typed: string): Promise<string> {
  return hash(typed.normalize("NFC"), COST);
}

export function passwordMatches(passwordHash: string | undefined, typed: string): Promise<boolean> {
  return verify(passwordHash ?? NO_PASSWORD, typed.normalize("NFC"));
}

/** Other systems hash what was typed, not its normal form. bcrypt also ignores what lies past 72 bytes. */
export async function importedPasswordMatches(ctx: Context, passwordHash: string, typed: string): Promise<boolean> {
  if (passwordHash.startsWith("$argon2")) return verify(passwordHash, typed);
  const computed = await ctx.hashing.bcrypt(typed, passwordHash.slice(0, BCRYPT_SALT_LENGTH));
  return timingSafeEqual(
    Buffer.from(computed.slice(BCRYPT_SALT_LENGTH)),
    Buffer.from(passwordHash.slice(BCRYPT_SALT_LENGTH)),
  );
}
