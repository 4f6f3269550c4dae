import { isActiveSql } from "@/lib/accounts/active";
import type { Authentication } from "@/lib/accounts/authentication";
import { nameSql } from "@/lib/accounts/names";
import type { Preferences } from "@/lib/accounts/preferences";
import { codesSavedSql } from "@/lib/factors/backup-codes/sets";
import { isEnrolledSql } from "@/lib/factors/enrolled";
import { passkey } from "@/lib/factors/passkeys/factor";
import type { Context } from "@/lib/platform/context";
import { selectRows } from "@/lib/platform/database/direct";
import { dutiesSql } from "@/lib/policy/mandates/mandates";
import { trustAllowedSql } from "@/lib/policy/trusted-browsers";
import type { Sql } from "@prisma/client/runtime/client";
import { sqltag } from "@prisma/client/runtime/client";
import type { Standing } from "./standing";
import { standingOf } from "./standing";

/** What was proved, with the facts about its account that say what that is worth now. They are never cached. */
export interface Principal extends Authentication, Preferences {
  name: string;
  givenName: string | null;
  familyName: string | null;
  username: string;
  operator: boolean;
  siteRole: string | null;
  managed: boolean;
  /** Whether the account has a second factor. */
  enrolled: boolean;
  codesSaved: boolean;
  hasPasskey: boolean;
  /** The nearest deadline of a mandate that the user has not met. */
  deadline: Date | null;
  /** Whether a deadline for passkeys has passed. */
  passkeyDue: boolean;
  /** Whether a recovery or an identity review is open on the account. */
  recoveryOpen: boolean;
  standing: Standing;
}

export type PrincipalRow = Omit<Principal, "user" | "standing"> & { userId: string; email: string };

/**
 * Selects a `PrincipalRow` for each row of `proved`, which has "userId", methods and "provedAt", and keeps its other columns.
 * PostgreSQL sets up each subquery whether or not it runs it, so `held` is asked once, and OFFSET keeps it from being copied.
 * There is none where the account is not active, or a trusted browser stood in for a factor and no longer may.
 */
export function principalSql(ctx: Context, proved: Sql): Sql {
  const now = ctx.clock();
  return sqltag`
    SELECT proved.*, u.email, u.username, ${nameSql("u")} AS name, u."givenName", u."familyName", u.operator, u."siteRole", u.managed,
      u.language, u."browserLanguage", u."timeZone",
      held.*, duties.deadline, duties."passkeyDue",
      EXISTS (SELECT 1 FROM "Recovery" WHERE "userId" = u.id)
        OR EXISTS (SELECT 1 FROM "Review" WHERE "userId" = u.id) AS "recoveryOpen"
    FROM (${proved}) proved JOIN "User" u ON u.id = proved."userId" AND ${isActiveSql("u", now)},
      LATERAL (SELECT ${isEnrolledSql("u")} AS enrolled, ${codesSavedSql("u")} AS "codesSaved", ${passkey.devices.existsSql("u")} AS "hasPasskey" OFFSET 0) held,
      LATERAL (${dutiesSql("u", now, { "2fa": sqltag`held.enrolled`, passkey: sqltag`held."hasPasskey"` })}) duties
    WHERE 'trusted-browser' <> ALL (proved.methods) OR ${trustAllowedSql("u", now, sqltag`duties."passkeyDue"`)}`;
}

export function principalFrom(ctx: Context, { userId, email, ...facts }: PrincipalRow): Principal {
  return { ...facts, user: { id: userId, email }, standing: standingOf(facts, ctx.clock()) };
}

/** For a caller with no session. */
export async function findPrincipal(
  ctx: Context,
  { user, methods, provedAt }: Authentication,
): Promise<Principal | undefined> {
  const proved = sqltag`SELECT ${user.id} AS "userId", ${methods}::text[] AS methods, ${provedAt}::timestamp AS "provedAt"`;
  const [row] = await selectRows<PrincipalRow>(ctx, principalSql(ctx, proved));
  return row && principalFrom(ctx, row);
}
