// Accounts and memberships may have a start and an end. Each use checks them, by one of the three forms here.
import type { Sql } from "@prisma/client/runtime/client";
import { sqltag } from "@prisma/client/runtime/client";
import { after, type Clock, DAY } from "./clock";
import type { Alias } from "./database/alias";
import { column } from "./database/alias";
import type { Prisma } from "./generated/client";
import type { Outcome } from "./outcome";
import { accepted, refused } from "./outcome";

export interface Period {
  startsAt: Date | null;
  /** The first moment at which it no longer holds. */
  endsAt: Date | null;
}

export function hasEnded({ endsAt }: Pick<Period, "endsAt">, now: Date): boolean {
  return endsAt !== null && endsAt <= now;
}

export function isInDate(period: Period, now: Date): boolean {
  return !hasEnded(period, now) && !(period.startsAt && period.startsAt > now);
}

export function inDate({ clock }: { clock: Clock }): { AND: Prisma.UserWhereInput[] & Prisma.MembershipWhereInput[] } {
  const now = clock();
  return {
    AND: [
      { OR: [{ startsAt: null }, { startsAt: { lte: now } }] },
      { OR: [{ endsAt: null }, { endsAt: { gt: now } }] },
    ],
  };
}

export function inDateSql(row: Alias, now: Date): Sql {
  return sqltag`((${column(row, "startsAt")} > ${now} OR ${column(row, "endsAt")} <= ${now}) IS NOT TRUE)`;
}

/** With what `change` leaves out taken from what is stored. */
export function changedPeriod(
  stored: Period,
  change: Partial<Period>,
): Outcome<"period-backwards", { period: Period }> {
  const { startsAt = stored.startsAt, endsAt = stored.endsAt } = change;
  return startsAt && endsAt && endsAt <= startsAt
    ? refused("period-backwards")
    : accepted({ period: { startsAt, endsAt } });
}

export const ALWAYS: Period = { startsAt: null, endsAt: null };

export function sameTime(one: Date | null, other: Date | null): boolean {
  return one?.getTime() === other?.getTime();
}

const NOTICE_DAYS = 7;

/** For a key or a token that is made now. Its holder is reminded a week before its end, if it lasts longer than that. */
export function expiryIn(days: number, now: Date): { expiresAt: Date; remindAt: Date | null } {
  const remindAt = days > NOTICE_DAYS ? after(now, (days - NOTICE_DAYS) * DAY) : null;
  return { expiresAt: after(now, days * DAY), remindAt };
}
