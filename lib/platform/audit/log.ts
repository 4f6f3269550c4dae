import { ROLE_MARKS } from "@/lib/platform/actor";
import type { AuditEvent, Prisma } from "@/lib/platform/generated/client";
import { AnyNull } from "@prisma/client/runtime/client";
import type { Context } from "../context";
import { PAGE_SIZE, toPage, type Page } from "../database/paging";
import { isKey } from "../language/catalogue";
import { say } from "../language/phrase";
import type { Phrase } from "../language/translator";
import { parseEmail } from "../text/email";
import { type EventType } from "./events";

export interface EventFilter {
  userId?: string;
  teamId?: string;
  /** Finds the accounts that have or had this address, whichever they had at the time. */
  email?: string;
  /** Any of these accounts. */
  userIds?: string[];
  /** An address, which is followed as `email` is, or else any part of the actor's label. */
  actor?: string;
  /** Events from before they had an app's id are found by its name, and so is an app that has been removed. */
  app?: { id?: string; name: string };
  /** As `parseEventType` gives it. */
  type?: string;
  from?: Date;
  until?: Date;
}

/** Newest first. A cursor that is not one of ours gives the first page. */
export async function findEvents(
  ctx: Context,
  filter: EventFilter,
  cursor?: string,
  size: number = PAGE_SIZE,
): Promise<Page<AuditEvent>> {
  const olderThan = cursor && /^\d{1,18}$/.test(cursor) ? BigInt(cursor) : undefined;
  const { until, email, teamId } = filter;
  // By id, a span that ended long ago is reached only by way of every later event.
  const conditions = [
    ...(await conditionsOf(ctx, filter)),
    until ? await earlierThan(ctx, olderThan) : { id: { lt: olderThan } },
  ];
  // Asked one by one, each follows its own index. Joined by OR, they would be sought among everyone's events.
  const subjects = email
    ? [{ email, userId: null }, ...(await holdersOf(ctx, email, teamId)).map((userId) => ({ userId }))]
    : [{}];
  const rows: AuditEvent[] = [];
  for (const subject of subjects)
    rows.push(
      ...(await ctx.db.auditEvent.findMany({
        where: { AND: [...conditions, subject] },
        orderBy: [...(until ? [{ at: "desc" as const }] : []), { id: "desc" }],
        take: size + 1,
      })),
    );
  rows.sort((a, b) => (until && b.at.getTime() - a.at.getTime()) || Number(b.id - a.id));
  return toPage(rows, (event) => String(event.id), size);
}

async function conditionsOf(
  ctx: Context,
  { from, until, userId, teamId, userIds, actor, app, type }: EventFilter,
): Promise<Prisma.AuditEventWhereInput[]> {
  return [
    {
      userId,
      teamId,
      at: { gte: from, lt: until },
      type: type?.endsWith(".*") ? { startsWith: type.slice(0, -1) } : type,
    },
    userIds ? { userId: { in: userIds } } : {},
    actor ? await byActor(ctx, actor) : {},
    app ? ofApp(app) : {},
  ];
}

/** A team learns of no address but those of its members and its own log. */
async function holdersOf(ctx: Context, email: string, teamId?: string): Promise<string[]> {
  const holder = await ctx.db.user.findUnique({
    where: { email, ...(teamId && { memberships: { some: { teamId } } }) },
  });
  const former = await ctx.db.auditEvent.groupBy({ by: ["userId"], where: { email, teamId } });
  return [...new Set([holder?.id, ...former.map(({ userId }) => userId)].flatMap((id) => id ?? []))];
}

/** A label has the address that its actor had at the time, so each address of theirs is looked for. */
async function byActor(ctx: Context, typed: string): Promise<Prisma.AuditEventWhereInput> {
  const address = parseEmail(typed);
  if (!address.ok) return { actor: { contains: typed.replace(/[\\%_]/g, "\\$&"), mode: "insensitive" } };
  const ids = await holdersOf(ctx, address.email);
  const had = [
    address,
    ...(await ctx.db.user.findMany({ where: { id: { in: ids } } })),
    ...(await ctx.db.auditEvent.groupBy({ by: ["email"], where: { userId: { in: ids } } })),
  ];
  return { actor: { in: had.flatMap(({ email }) => ["", ...Object.values(ROLE_MARKS)].map((mark) => email + mark)) } };
}

function ofApp({ id, name }: { id?: string; name: string }): Prisma.AuditEventWhereInput {
  const named = { detail: { path: ["app"], equals: name } };
  return id
    ? {
        OR: [
          { detail: { path: ["appId"], equals: id } },
          { ...named, AND: { detail: { path: ["appId"], equals: AnyNull } } },
        ],
      }
    : named;
}

/** If that event has been swept away, so have all before it. */
async function earlierThan(ctx: Context, id: bigint | undefined): Promise<Prisma.AuditEventWhereInput> {
  if (id === undefined) return {};
  const { at = new Date(0) } = (await ctx.db.auditEvent.findUnique({ where: { id } })) ?? {};
  return { at: { lte: at }, NOT: { at, id: { gte: id } } };
}

/** A newer release may have written a kind that this one does not know. */
export function titleOf({ type, detail }: { type: string; detail?: unknown }): Phrase {
  if (type === "member.left" && Object.hasOwn(Object(detail), "accountDeleted")) return say("events.left-with-account");
  return isKey(`event.${type}`) ? say(`event.${type as EventType}`) : () => type;
}

/** A team learns where its own admins and keys acted from, but not where a member or an operator was. */
export async function findTeamEvents(
  ctx: Context,
  teamId: string,
  filter: EventFilter,
  cursor?: string,
  size?: number,
): Promise<Page<AuditEvent>> {
  const { items, next } = await findEvents(ctx, { ...filter, teamId }, cursor, size);
  const isPrivate = ({ actor, type }: AuditEvent): boolean =>
    !actor || type === "member.left" || actor.endsWith(ROLE_MARKS.operator);
  return {
    items: items.map((event) => (isPrivate(event) ? { ...event, address: null, userAgent: null } : event)),
    next,
  };
}
