import { NO_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { claimUsernames, usernameFrom } from "@/lib/accounts/usernames";
import { authenticatorOwner } from "@/lib/factors/totp/authenticators";
import { actorLabel } from "@/lib/platform/actor";
import type { EventType } from "@/lib/platform/audit/events";
import type { Transaction } from "@/lib/platform/context";
import { runHook } from "@/lib/platform/extensions";
import type { Sql } from "@prisma/client/runtime/client";
import { sqltag } from "@prisma/client/runtime/client";
import { randomUUID } from "node:crypto";
import type { Advance } from "./batches";
import { batches } from "./batches";
import type { ImportedUser } from "./check-rows";
import type { PackedKey } from "./packed-keys";
import { unpackKey } from "./packed-keys";
import type { Completion } from "./plan-users";
import { isUntouchedSql, lacksKey } from "./plan-users";

/** Gives the number whose own username is taken, or can't be one here. They got another. */
export async function insertUsers(tx: Transaction, users: ImportedUser[], advance: Advance): Promise<number> {
  const now = tx.clock();
  let usernamesChanged = 0;
  // A username that the file gives comes before one that is made from an address.
  const parts = [users.filter(({ username }) => username), users.filter(({ username }) => !username)];
  for (const batch of parts.flatMap((part) => [...batches(part)])) {
    const fresh = batch.map((user) => ({ ...user, importedAs: user.id, id: user.own?.id ?? randomUUID() }));
    const given = await claimUsernames(
      tx,
      fresh.map(({ id, email, username }) => ({ userId: id, email, plain: username ?? usernameFrom(email) })),
    );
    usernamesChanged += fresh.filter(({ id, username }) => username && username !== given.get(id)).length;
    const rows = fresh.map((user) => ({
      ...user,
      keys: undefined,
      own: undefined,
      username: given.get(user.id),
      mustEnrol: lacksKey(user),
    }));
    // Should someone sign up with one of these addresses in this moment, the unique index fails the whole import.
    await tx.db.$executeRaw`
      WITH users AS (
        INSERT INTO "User" (id, email, "importedEmail", name, "givenName", "familyName", username, "passwordHash", "passwordImported", "importedAs", "emailUnconfirmed", "disabledAt", "mustEnrolSince", "createdAt")
        SELECT id, email, email, nullif(name, ''), "givenName", "familyName", username, coalesce("passwordHash", ${NO_PASSWORD}), true, "importedAs", coalesce(unconfirmed, false),
          CASE WHEN disabled THEN ${now}::timestamp END, CASE WHEN "mustEnrol" THEN ${now}::timestamp END, ${now}
        FROM json_to_recordset(${JSON.stringify(rows)}::json)
        AS (id text, email text, name text, "givenName" text, "familyName" text, username text, "passwordHash" text, "importedAs" text, unconfirmed bool, disabled bool, "mustEnrol" bool)
        RETURNING id, email
      ) ${eventsSql(tx, "account.imported")}`;
    await insertKeys(
      tx,
      fresh.filter(({ own }) => !own),
    );
    await runHook(tx, "userCreated", fresh);
    advance(batch.length);
  }
  return usernamesChanged;
}

/** Gives those that were completed. Someone may have signed in since the plan was made, and their account is then their own. */
export async function completeUsers(tx: Transaction, completions: Completion[]): Promise<Completion[]> {
  const now = tx.clock();
  const done: Completion[] = [];
  for (const batch of batches(completions)) {
    const rows = batch.map((completion) => ({ ...completion, keys: completion.keys.length }));
    const changed = await tx.db.$queryRaw<{ userId: string }[]>`
      WITH users AS (
        UPDATE "User" u SET "passwordHash" = coalesce(g."passwordHash", u."passwordHash"),
          "emailUnconfirmed" = "emailUnconfirmed" OR unconfirmed,
          "disabledAt" = CASE WHEN disabled THEN ${now}::timestamp ELSE "disabledAt" END,
          "mustEnrolSince" = CASE WHEN "mustEnrol" THEN ${now}::timestamp WHEN keys = 0 THEN "mustEnrolSince" END
        FROM json_to_recordset(${JSON.stringify(rows)}::json) AS g(id text, "passwordHash" text, keys int, unconfirmed bool, disabled bool, "mustEnrol" bool)
        WHERE u.id = g.id AND ${isUntouchedSql("u")} RETURNING u.id, u.email
      ) ${eventsSql(tx, "account.import-completed")} RETURNING "userId"`;
    const ids = new Set(changed.map(({ userId }) => userId));
    const completed = batch.filter(({ id }) => ids.has(id));
    await insertKeys(tx, completed);
    done.push(...completed);
  }
  return done;
}

/** Lets a later file know an account that was here before this one, should it move. */
export async function noteAddresses(tx: Transaction, users: ImportedUser[]): Promise<void> {
  for (const batch of batches(users))
    await tx.db.$executeRaw`
      UPDATE "User" u SET "importedEmail" = u.email, "importedAs" = coalesce("importedAs", g.id)
      FROM json_to_recordset(${JSON.stringify(batch.map(({ id, email }) => ({ id, email })))}::json) AS g(id text, email text)
      WHERE u.email = g.email AND "importedEmail" IS NULL`;
}

/** One for each row of `users`. */
function eventsSql(tx: Transaction, type: EventType): Sql {
  return sqltag`INSERT INTO "AuditEvent" (at, type, "userId", email, actor, detail)
    SELECT ${tx.clock()}, ${type}, id, email, ${actorLabel(tx)}, '{}' FROM users`;
}

/** With a retired set of backup codes, so that they are asked to save their first. */
async function insertKeys(tx: Transaction, users: { id: string; keys?: PackedKey[] }[]): Promise<void> {
  const rows = users.flatMap(({ id: userId, keys = [] }) =>
    keys.map(unpackKey).map(({ secret, ...parameters }) => {
      const id = randomUUID();
      return {
        id,
        userId,
        ...parameters,
        sealed: tx.keyring.seal(secret, authenticatorOwner({ id, userId })).toString("base64"),
      };
    }),
  );
  await tx.db.$executeRaw`
    WITH apps AS (
      INSERT INTO "Authenticator" (id, "userId", "sealedKey", algorithm, digits, "periodSeconds", "lastStep", "createdAt", "lastUsedAt")
      SELECT id, "userId", decode(sealed, 'base64'), algorithm, digits, "periodSeconds", 0, ${tx.clock()}, ${tx.clock()}
      FROM json_to_recordset(${JSON.stringify(rows)}::json) AS (id text, "userId" text, sealed text, algorithm text, digits int, "periodSeconds" int)
      RETURNING "userId"
    )
    INSERT INTO "BackupCodeSet" (id, "userId", salt, state)
    SELECT gen_random_uuid(), "userId", '', 'retired' FROM apps
    WHERE (SELECT 1 FROM "BackupCodeSet" WHERE "userId" = apps."userId" LIMIT 1) IS NULL GROUP BY "userId"`;
}
