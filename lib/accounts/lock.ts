import { holdSession, holdSessionSql } from "@/lib/accounts/sessions/sessions";
import { transaction, type Context, type Transaction } from "@/lib/platform/context";
import { USER_COLUMNS } from "@/lib/platform/database/columns";
import { selectRows } from "@/lib/platform/database/direct";
import type { Link, User } from "@/lib/platform/generated/client";
import { refused, type Refusal } from "@/lib/platform/outcome";
import { sqltag, type Sql } from "@prisma/client/runtime/client";
import { spendLink } from "./links";
import { type Session } from "./sessions/sessions";

/**
 * Every transaction that signs in to an account or changes it starts here. They then run one after another, so
 * "end the other sessions" cannot miss one that is being made, and their row locks cannot deadlock.
 */
export async function lockAccount(tx: Transaction, userId: string, sessionId?: string): Promise<User | undefined> {
  return (await selectRows<User>(tx, lockAccountSql(tx, userId, sessionId)))[0];
}

/** With a session, it gives no row unless that is live, and then holds it too. The session waits for the account's row. */
export function lockAccountSql(ctx: Context, userId: string, sessionId?: string): Sql {
  const locked = sqltag`SELECT ${USER_COLUMNS} FROM "User" WHERE id = ${userId} FOR NO KEY UPDATE`;
  return sessionId
    ? sqltag`WITH locked AS MATERIALIZED (${locked})
        SELECT * FROM locked WHERE EXISTS (${holdSessionSql(ctx, sqltag`id = ${sessionId} AND "userId" = locked.id`)})`
    : locked;
}

/** Runs `work` under the account's lock, unless the session ended after its guard let it through. */
export function asSession<Result>(
  ctx: Context,
  session: Session,
  work: (tx: Transaction, user: User) => Promise<Result>,
): Promise<Result | Refusal<"session-ended">> {
  return transaction(ctx, async (tx) => {
    const user = await lockAccount(tx, session.user.id, session.id);
    return user ? work(tx, user) : refused("session-ended");
  });
}

/** For what a person does to a team or to others. Without it, a thief could make a key while the account is taken back. */
export async function holdActor(tx: Transaction): Promise<boolean> {
  return tx.actor?.kind !== "person" || holdSession(tx, tx.actor.sessionId);
}

/** Runs `work` under the lock of an account that someone other than its user is changing. */
export function onAccount<Result>(
  ctx: Context,
  userId: string,
  work: (tx: Transaction, user: User) => Promise<Result>,
): Promise<Result | Refusal<"no-such-user">> {
  return transaction(ctx, async (tx) => {
    const user = await lockAccount(tx, userId);
    return user ? work(tx, user) : refused("no-such-user");
  });
}

/** Spends a link that belongs to an account, and runs `work` under that account's lock. */
export function withLink<Result>(
  ctx: Context,
  link: Link | null,
  work: (tx: Transaction, user: User, link: Link) => Promise<Result>,
): Promise<Result | Refusal<"link-dead">> {
  return transaction(ctx, async (tx) => {
    const user = link?.userId ? await lockAccount(tx, link.userId) : undefined;
    return link && user && (await spendLink(tx, link)) ? work(tx, user, link) : refused("link-dead");
  });
}

/** Makes whatever depends on who the operators are run one after the other. */
export async function lockOperators(tx: Transaction): Promise<void> {
  await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('sallyport operators'))`;
}
