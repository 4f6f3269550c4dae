import { isActiveSql } from "@/lib/accounts/active";
import { announce } from "@/lib/accounts/announce";
import { asSession } from "@/lib/accounts/lock";
import type { Session } from "@/lib/accounts/sessions/sessions";
import { aboutApp, recordEvent } from "@/lib/platform/audit/events";
import { before, DAY, MINUTE } from "@/lib/platform/clock";
import { type Context, transaction } from "@/lib/platform/context";
import type { App, PersonalToken } from "@/lib/platform/generated/client";
import { hashToken } from "@/lib/platform/keys/tokens";
import { say } from "@/lib/platform/language/phrase";
import { takeBackAccount } from "@/lib/platform/mail/phrases";
import { queueMail } from "@/lib/platform/mail/queue";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { expiryIn } from "@/lib/platform/period";
import { routes } from "@/lib/platform/routes";
import { parseName } from "@/lib/platform/text/typed";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { type Sql, sqltag } from "@prisma/client/runtime/client";
import { randomBytes } from "node:crypto";
import { isMissingStep, type MissingStep } from "./access";
import { accessTo } from "./access-facts";

/** Long enough for a proxy to know it even inside the base64 of HTTP Basic, and keep it from the app. */
export const TOKEN_PREFIX = "sallyport_pat_";
export const USUAL_TOKEN_DAYS = 90;
export const LONGEST_TOKEN_DAYS = 365;
export const MOST_TOKENS = 20;

type TokenRefusal = "name-missing" | "name-too-long" | "token-days-unusable" | "too-many-tokens" | "app-takes-no-token";

/** The token exists in the clear only in this answer. The caller has asked for step-up. */
export async function makePersonalToken(
  ctx: Context,
  session: CurrentSession,
  { appId, name: typed, days }: { appId: string; name: string; days: number },
): Promise<Outcome<TokenRefusal | MissingStep | "session-ended", { token: string }>> {
  const named = parseName(typed);
  if (!named.ok) return named;
  if (!(days >= 1 && days <= LONGEST_TOKEN_DAYS)) return refused("token-days-unusable");
  return asSession(ctx, session, async (tx, user) => {
    // A change to the app, which may end its tokens, waits for this one.
    await tx.db.$executeRaw`SELECT 1 FROM "App" WHERE id = ${appId} FOR SHARE`;
    const app = await tx.db.app.findFirst({ where: { id: appId, personalTokens: true } });
    const access = app && (await accessTo(tx, app, session));
    if (!app || !access?.ok)
      return refused(access && !access.ok && isMissingStep(access.code) ? access.code : "app-takes-no-token");
    const now = tx.clock();
    if ((await tx.db.personalToken.count({ where: { userId: user.id, expiresAt: { gt: now } } })) >= MOST_TOKENS)
      return refused("too-many-tokens");

    const [{ name }, token] = [named, TOKEN_PREFIX + randomBytes(32).toString("hex")];
    const { expiresAt, remindAt } = expiryIn(days, now);
    await tx.db.personalToken.createMany({
      data: {
        tokenHash: hashToken(token),
        userId: user.id,
        appId,
        name,
        methods: session.methods,
        createdAt: now,
        expiresAt,
        remindAt,
      },
    });
    await announce(tx, user, {
      event: "personal-token.created",
      detail: { ...aboutApp(app), name },
      subject: say("mail.token-made.subject"),
      paragraphs: [say("mail.token-made.body", { name, app: app.name, time: expiresAt })],
      ifNotYou: takeBackAccount(tx.config),
    });
    return accepted({ token });
  });
}

export function revokePersonalToken(ctx: Context, session: Session, id: string): Promise<Outcome<"session-ended">> {
  return asSession(ctx, session, async (tx, user) => {
    const token = await tx.db.personalToken.findFirst({ where: { id, userId: user.id }, include: { app: true } });
    if (!token) return accepted();
    await tx.db.personalToken.deleteMany({ where: { id } });
    await recordEvent(tx, user, "personal-token.revoked", { ...aboutApp(token.app), name: token.name });
    return accepted();
  });
}

export function personalTokensOf(ctx: Context, userId: string): Promise<(PersonalToken & { app: App })[]> {
  return ctx.db.personalToken.findMany({ where: { userId }, include: { app: true }, orderBy: { createdAt: "desc" } });
}

/** Goes after WITH, and gives what the token proves as `live` unless it has expired. It notes the use, at most once a minute. */
export function liveTokenSql({ clock, client }: Context, appId: string, token: string): Sql {
  const now = clock();
  return sqltag`
    live AS (SELECT id, "userId", methods, "createdAt" AS "provedAt" FROM "PersonalToken"
      WHERE "tokenHash" = ${hashToken(token)} AND "appId" = ${appId} AND "expiresAt" > ${now}),
    noted AS (UPDATE "PersonalToken" SET "lastUsedAt" = ${now}, "lastAddress" = ${client.address}
      WHERE id = (SELECT id FROM live) AND coalesce("lastUsedAt" < ${before(now, MINUTE)}, true))`;
}

/** Warns of those that will soon expire. An expired one stays on the list for a month, so that its maker can see why something stopped. */
export async function sweepPersonalTokens(ctx: Context): Promise<void> {
  const now = ctx.clock();
  await ctx.db.personalToken.deleteMany({ where: { expiresAt: { lte: before(now, 30 * DAY) } } });
  await transaction(ctx, async (tx) => {
    const due = await tx.db.$queryRaw<{ email: string; name: string; app: string; time: Date }[]>`
      UPDATE "PersonalToken" t SET "remindAt" = NULL FROM "User" u, "App" a
      WHERE t."remindAt" <= ${now} AND t."expiresAt" > ${now} AND u.id = t."userId" AND ${isActiveSql("u", now)} AND a.id = t."appId"
      RETURNING u.email, t.name, a.name AS app, t."expiresAt" AS time`;
    for (const { email, ...facts } of due) {
      const paragraphs = [say("mail.token-expiring.body", { ...facts, url: tx.config.APP_URL + routes.tokens })];
      await queueMail(tx, email, { subject: say("mail.token-expiring.subject"), paragraphs }, { priority: "bulk" });
    }
  });
}
