import { asSession } from "@/lib/accounts/lock";
import type { Session } from "@/lib/accounts/sessions/sessions";
import { recordEvent } from "@/lib/platform/audit/events";
import type { Context } from "@/lib/platform/context";
import type { App } from "@/lib/platform/generated/client";
import { findSessionById } from "@/lib/sign-in/standing";
import type { AdapterPayload } from "oidc-provider";
import { accessTo } from "../access";
import { WITH_TEAMS } from "../apps";

/** A grant's row hangs from its session, its app and, for a limited app, a membership. When one goes, so do all its tokens. */
export async function saveGrant(
  ctx: Context,
  id: string,
  payload: AdapterPayload,
  { app, session, teamIds }: { app: App; session: Session; teamIds: string[] },
): Promise<void> {
  await asSession(ctx, session, async (tx, user) => {
    const restsOn = { sessionId: session.id, appId: app.id, userId: user.id, teamId: teamIds[0] };
    await tx.db.ssoGrant.createMany({ data: { id, ...restsOn, payload: JSON.stringify(payload) } });
    await recordEvent(tx, user, "app.signed-in", { app: app.name });
  });
}

/** Only while its session may still have tokens for the app. `active` notes the use, which keeps the session from idling out. */
export async function findGrant(ctx: Context, id: string, active: boolean): Promise<AdapterPayload | undefined> {
  const grant = await ctx.db.ssoGrant.findUnique({ where: { id }, include: { app: { include: WITH_TEAMS } } });
  if (!grant) return undefined;
  const access = await accessTo(ctx, grant.app, await findSessionById(ctx, grant.sessionId, active));
  return access.ok ? JSON.parse(grant.payload) : undefined;
}

export async function deleteGrant(ctx: Context, id: string): Promise<void> {
  await ctx.db.ssoGrant.deleteMany({ where: { id } });
}
