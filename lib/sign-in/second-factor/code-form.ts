import { hasCodesSql } from "@/lib/factors/backup-codes/sets";
import type { BudgetStatus } from "@/lib/factors/budget";
import { statusOf } from "@/lib/factors/budget";
import { codeLengthSql, hasUsualPeriodSql } from "@/lib/factors/totp/authenticators";
import type { Context } from "@/lib/platform/context";
import { selectRows } from "@/lib/platform/database/direct";
import type { CodeBudget } from "@/lib/platform/generated/client";
import { trustAllowedSql } from "@/lib/policy/trusted-browsers";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { sqltag } from "@prisma/client/runtime/client";
import { acceptsAppCodes } from "./prove-factor";

/** What a page that asks for a second factor has to know. */
export interface CodeForm {
  /** Unset where an app's code would not be taken. */
  app?: { digits: number; countdown: boolean; budget: BudgetStatus };
  mayTrust: boolean;
  hasCodes: boolean;
}

export async function codeFormFor({ ctx, session }: { ctx: Context; session: CurrentSession }): Promise<CodeForm> {
  const [row] = await selectRows<CodeBudget & { digits: number | null; countdown: boolean } & Omit<CodeForm, "app">>(
    ctx,
    sqltag`SELECT ${codeLengthSql("u")} AS digits, ${hasUsualPeriodSql("u")} AS countdown,
        ${trustAllowedSql("u", ctx.clock())} AS "mayTrust", ${hasCodesSql("u")} AS "hasCodes", b."userId", b.recent, b.month, b."lockedUntil"
      FROM "User" u LEFT JOIN "CodeBudget" b ON b."userId" = u.id WHERE u.id = ${session.user.id}`,
  );
  const { mayTrust = false, hasCodes = false } = row ?? {};
  if (!row?.digits || !acceptsAppCodes(session)) return { mayTrust, hasCodes };
  const { digits, countdown } = row;
  return { app: { digits, countdown, budget: statusOf(ctx, row.userId ? row : null) }, mayTrust, hasCodes };
}
