import { transaction, type Context, type Transaction } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { refused, type Refusal } from "@/lib/platform/outcome";
import { isLive, type Session } from "@/lib/sessions/sessions";

/**
 * Every transaction that signs in to an account or changes it starts here. They then run one after another, so
 * "end the other sessions" cannot miss one that is being made, and their row locks cannot deadlock.
 */
export async function lockAccount(tx: Transaction, userId: string): Promise<User | undefined> {
  const [user] = await tx.db.$queryRaw<User[]>`SELECT * FROM "User" WHERE id = ${userId} FOR NO KEY UPDATE`;
  return user;
}

/** Runs `work` under the account's lock, unless the session ended after its guard let it through. */
export function asSession<Result>(
  ctx: Context,
  session: Session,
  work: (tx: Transaction, user: User) => Promise<Result>,
): Promise<Result | Refusal<"session-ended">> {
  return transaction(ctx, async (tx) => {
    const user = await lockAccount(tx, session.user.id);
    return user && (await isLive(tx, session)) ? work(tx, user) : refused("session-ended");
  });
}
