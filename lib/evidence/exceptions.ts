// Each way in which something is reached, or soon can be, without a person's second factor.
import { active } from "@/lib/accounts/active";
import { after, DAY } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { App, Recovery } from "@/lib/platform/generated/client";
import { sameTime } from "@/lib/platform/period";
import { plural } from "@/lib/platform/text/format";
import { type MandateKind, unmetMandatesSql } from "@/lib/policy/mandates/mandates";
import { openOverrides, REQUEST_DAYS } from "@/lib/recovery/overrides/open";
import type { Via } from "@/lib/recovery/rules";
import { recoveryStatus, REVIEW_DAYS } from "@/lib/recovery/status";
import { FINISH_WITHIN_MS } from "@/lib/recovery/wait";
import { serviceAccounts } from "./entrants";
import type { Person } from "./people";

export const EXCEPTION_KINDS = {
  grace: "In grace",
  override: "Override",
  recovery: "Recovery under way",
  "no-factor": "No second factor",
  "service-account": "Service account",
  "personal-token": "Personal token",
  "public-path": "Open path",
  "app-without-factor": "App that asks for no factor",
};

export interface Exception {
  kind: keyof typeof EXCEPTION_KINDS;
  /** An address, or the name of an app or a service account. */
  subject: string;
  reason: string;
  /** Null for one that lasts until someone ends it. */
  until: Date | null;
}

/** Grace, and having no factor. */
export async function exceptionsOfPeople(ctx: Context, people: Person[]): Promise<Exception[]> {
  const unmet = await ctx.db.$queryRaw<{ id: string; kind: MandateKind; slug: string | null; deadline: Date }[]>`
    SELECT DISTINCT ON (u.id, kind) u.id, kind, slug, deadline
    FROM "User" u CROSS JOIN LATERAL (${unmetMandatesSql("u", ctx.clock())}) d LEFT JOIN "Team" t ON t.id = d."teamId"
    WHERE u.id = ANY(${people.flatMap(({ userId, deadline }) => (deadline ? userId : []))}::text[]) ORDER BY u.id, kind, deadline`;
  return people.flatMap(({ userId, email: subject, enrolled, deadline, endsAt, mustEnrolSince }): Exception[] => {
    if (!deadline)
      return enrolled ? [] : [{ kind: "no-factor", subject, reason: "Nothing requires one of them.", until: endsAt }];
    const nearest = unmet.find((mandate) => mandate.id === userId && sameTime(mandate.deadline, deadline));
    const other = sameTime(mustEnrolSince, deadline) ? "A duty from an import or an earlier team" : "The site";
    const duty = `${nearest?.slug ? `The team ${nearest.slug}` : other} requires ${nearest?.kind === "passkey" ? "a passkey" : "a second factor"}`;
    if (deadline > ctx.clock())
      return [
        {
          kind: "grace",
          subject,
          reason: `${duty}, and they have ${enrolled ? "only an authenticator" : "none yet"}.`,
          until: deadline,
        },
      ];
    const reason = `${duty}, and their deadline has passed. They can do nothing but enrol.`;
    return enrolled ? [] : [{ kind: "no-factor", subject, reason, until: endsAt }];
  });
}

const STARTED: Record<Via, string> = {
  email: "Asked for by mail",
  review: "Granted after an identity review",
  team: "Granted by a team's admin",
  "help-desk": "Granted by the help desk",
  operator: "An operator's reset",
  command: "A reset by command",
};

export async function recoveryExceptions(ctx: Context): Promise<Exception[]> {
  const found: Exception[] = (await openOverrides(ctx, { recoveryId: null, user: active(ctx) })).map(
    ({ user, team, requestedAt }) => ({
      kind: "override",
      subject: user.email,
      reason: `Asked of the admins of ${team.slug}, and not yet decided.`,
      until: after(requestedAt, REQUEST_DAYS * DAY),
    }),
  );
  const where = { ...active(ctx), OR: [{ recovery: { isNot: null } }, { review: { isNot: null } }] };
  for (const { id, email: subject } of await ctx.db.user.findMany({ where, orderBy: { email: "asc" } })) {
    const { recovery, review } = await recoveryStatus(ctx, id);
    if (review)
      found.push({
        kind: "recovery",
        subject,
        reason: "An identity review is not yet decided.",
        until: after(review.filedAt, REVIEW_DAYS * DAY),
      });
    if (recovery)
      found.push({
        kind: recovery.via === "team" || recovery.via === "help-desk" ? "override" : "recovery",
        subject,
        reason: `${STARTED[recovery.via as Via]}: ${recovery.origin}.${await groundsOf(ctx, recovery)}`,
        until:
          recovery.expiresAt ??
          after(recovery.readyAt > ctx.clock() ? recovery.readyAt : ctx.clock(), FINISH_WITHIN_MS),
      });
  }
  return found;
}

/** What whoever granted it gave as their reason, which only the audit log keeps. */
async function groundsOf(ctx: Context, { userId, startedAt }: Recovery): Promise<string> {
  const [event] = await ctx.db.$queryRaw<{ reason: string }[]>`
    SELECT reason FROM "AuditEvent", coalesce(detail ->> 'reason', detail ->> 'checked') reason
    WHERE "userId" = ${userId} AND at >= ${startedAt} AND type IN ('recovery.started', 'override.approved', 'review.approved')
      AND reason <> '' ORDER BY id DESC LIMIT 1`;
  return event ? ` Their reason: ${event.reason}` : "";
}

export async function keyExceptions(ctx: Context): Promise<Exception[]> {
  const tokens = await ctx.db.personalToken.findMany({
    where: { expiresAt: { gt: ctx.clock() }, user: active(ctx) },
    select: { name: true, expiresAt: true, user: { select: { email: true } }, app: { select: { name: true } } },
    orderBy: [{ user: { email: "asc" } }, { name: "asc" }],
  });
  return [
    ...(await serviceAccounts(ctx)).map(({ name, team, keys, allowlist }): Exception => ({
      kind: "service-account",
      subject: name,
      reason: `It acts for ${team.slug} by a key alone, from ${allowlist.join(", ") || "any address"}, and has ${plural(keys.length, "working key")}.`,
      until: keys[0]?.expiresAt ?? null,
    })),
    ...tokens.map(({ name, user, app, expiresAt }): Exception => ({
      kind: "personal-token",
      subject: user.email,
      reason: `“${name}” opens ${app.name} with no sign-in.`,
      until: expiresAt,
    })),
  ];
}

export function exceptionsOfApp(app: App, withoutFactor: number): Exception[] {
  const lasting = (kind: Exception["kind"], reason: string): Exception => ({
    kind,
    subject: app.name,
    reason,
    until: null,
  });
  return [
    ...app.publicPaths.map((path) => lasting("public-path", `Anyone can reach ${path}, and all below it.`)),
    ...(app.proxyOrigin && !app.guardsPreflights
      ? [lasting("public-path", "Anyone can send it a CORS preflight, on any path.")]
      : []),
    ...(app.requiresFactor || app.requiresPasskey
      ? []
      : [
          lasting(
            "app-without-factor",
            `It takes any sign-in, a trusted browser's too, and admits ${plural(withoutFactor, "account")} with no factor.`,
          ),
        ]),
  ];
}
