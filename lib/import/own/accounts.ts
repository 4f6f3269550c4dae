// Gives imported accounts what only our own export has.
import { pepperIdOf } from "@/lib/accounts/passwords/imported";
import { savePepper } from "@/lib/accounts/passwords/peppers";
import { authenticatorOwner } from "@/lib/factors/totp/authenticators";
import { parseTotpKey } from "@/lib/factors/totp/parse-key";
import { batches } from "@/lib/import/batches";
import type { ImportedUser } from "@/lib/import/check-rows";
import type { Row } from "@/lib/import/rows";
import { recordEvents } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import { execute } from "@/lib/platform/database/direct";
import { insertRowsSql } from "@/lib/platform/database/writes";
import type { Prisma } from "@/lib/platform/generated/client";
import { raw, sqltag } from "@prisma/client/runtime/client";
import { randomUUID } from "node:crypto";
import { type ExportedUser, PLAIN_COLUMNS } from "./format";
import { insertSources } from "./sources";

export type Roles = Record<"rolesGiven" | "rolesWithheld", string[]>;

/** An account keeps its id, and is the same person whatever address it has by now. */
export async function followIds(ctx: Context, rows: Row[]): Promise<void> {
  for (const batch of batches(rows.filter(({ own }) => own))) {
    const where = { id: { in: batch.flatMap(({ own }) => own?.id ?? []) } };
    const addresses = new Map(
      (await ctx.db.user.findMany({ where, select: { id: true, email: true } })).map(({ id, email }) => [id, email]),
    );
    for (const row of batch) row.email = addresses.get(row.own?.id ?? "") ?? row.email;
  }
}

/** The entries of those who came from our own export, each under the address that it has here. */
export function* entriesAmong(users: ImportedUser[]): Generator<ExportedUser[]> {
  for (const batch of batches(users.filter(({ own }) => own)))
    yield batch.map(({ own, email }) => ({ ...JSON.parse(own?.json ?? ""), email }));
}

/** For accounts that have just been made. */
export async function restoreAccounts(tx: Transaction, fresh: ImportedUser[]): Promise<Roles> {
  const roles: Roles = { rolesGiven: [], rolesWithheld: [] };
  for (const users of entriesAmong(fresh)) {
    // Or whoever has the password, or only the mailbox, would choose the factor of an operator.
    for (const user of users.filter(({ role }) => role)) {
      const isWeaker = !user.secrets || (user.factors.length > 0 && !hasFactor(user));
      roles[isWeaker ? "rolesWithheld" : "rolesGiven"].push(user.email);
      if (isWeaker) user.role = null;
    }
    await insertSources(
      tx,
      "User",
      users.map(({ source }) => source),
    );
    await updateAccounts(tx, users);
    await insertHoldings(tx, users);
    await recordEvents(
      tx,
      users.flatMap(({ id: userId, email, role }) =>
        !role
          ? []
          : role === "operator"
            ? { type: "operator.added", userId, email }
            : { type: "site-role.added", userId, email, detail: { role } },
      ),
    );
  }
  return roles;
}

function hasFactor({ secrets }: ExportedUser): boolean {
  return Boolean(secrets?.authenticators.length || secrets?.passkeys.length);
}

async function updateAccounts(tx: Transaction, users: ExportedUser[]): Promise<void> {
  const rows = users.map(({ id, role, source, secrets, mustEnrolSince, ...user }) => ({
    ...Object.fromEntries(PLAIN_COLUMNS.map((column) => [column, user[column]])),
    ...{
      id,
      mustEnrolSince,
      sourceName: source?.name,
      externalId: source?.id,
      passwordImported: secrets?.passwordImported ?? true,
    },
    operator: role === "operator",
    siteRole: role === "operator" ? null : role,
  }));
  const copied = [...PLAIN_COLUMNS, "sourceName", "passwordImported", "operator", "siteRole"].map(
    (column) => `"${column}" = g."${column}"`,
  );
  await execute(
    tx,
    sqltag`UPDATE "User" u SET ${raw(copied.join())}, "mustEnrolSince" = least(u."mustEnrolSince", g."mustEnrolSince"),
        "externalId" = CASE WHEN NOT EXISTS (SELECT 1 FROM "User" WHERE "sourceName" = g."sourceName" AND "externalId" = g."externalId") THEN g."externalId" END
      FROM json_populate_recordset(NULL::"User", ${JSON.stringify(rows)}::json) g WHERE u.id = g.id`,
  );
}

async function insertHoldings(tx: Transaction, users: ExportedUser[]): Promise<void> {
  const insert = async (
    table: Prisma.ModelName,
    rowsOf: (user: ExportedUser) => object[] | undefined,
  ): Promise<unknown> => {
    const rows = users.flatMap((user) => rowsOf(user)?.map((row) => ({ userId: user.id, ...row })) ?? []);
    return rows.length > 0 && execute(tx, sqltag`${insertRowsSql(table, rows)} ON CONFLICT DO NOTHING`);
  };
  const bytea = (bytes: Buffer): string => `\\x${bytes.toString("hex")}`;

  await insert("Username", ({ formerUsernames }) => formerUsernames.map((username) => ({ username })));
  await insert("DisplacedAddress", ({ displacedAddresses }) => displacedAddresses);
  await insert("Identity", ({ identities }) => identities.map((identity) => ({ ...identity, id: randomUUID() })));
  await insert("Passkey", ({ secrets }) =>
    secrets?.passkeys.map((passkey) => ({
      ...passkey,
      host: undefined,
      id: randomUUID(),
      publicKey: bytea(Buffer.from(passkey.publicKey, "base64")),
    })),
  );
  await insert("Authenticator", ({ id: userId, secrets }) =>
    secrets?.authenticators.map(({ uri, ...kept }) => {
      const [parsed, id] = [parseTotpKey(uri), randomUUID()];
      if (!parsed.ok) throw new Error("A key that was read can't be read again.");
      const { secret, ...parameters } = parsed.key;
      return {
        ...kept,
        ...parameters,
        id,
        sealedKey: bytea(tx.keyring.seal(secret, authenticatorOwner({ id, userId }))),
      };
    }),
  );
  // With a retired set, they are asked to save new codes. A set has its user's id, which no other set has.
  await insert("BackupCodeSet", (user) => {
    const salt = user.secrets?.backupCodes?.salt;
    return hasFactor(user) ? [{ id: user.id, salt: salt ?? "", state: salt ? "saved" : "retired" }] : [];
  });
  await insert("BackupCode", (user) =>
    hasFactor(user)
      ? user.secrets?.backupCodes?.hashes.map((hash) => ({ userId: undefined, setId: user.id, hash }))
      : [],
  );

  const peppers = new Map(
    users.map(({ secrets }) => [pepperIdOf(secrets?.passwordHash ?? ""), secrets?.passwordPepper]),
  );
  for (const [id, pepper] of peppers)
    if (id && pepper && !(await tx.db.pepper.count({ where: { id } }))) await savePepper(tx, id, pepper);
}
