import type { Session } from "@/lib/accounts/sessions/sessions";
import { noteRefusal } from "@/lib/apps/refusals";
import { SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { App } from "@/lib/platform/generated/client";
import { postTo } from "@/lib/platform/http/post";
import { hashToken } from "@/lib/platform/keys/tokens";
import { routes } from "@/lib/platform/routes";
import type { JWK } from "jose";
import { randomUUID } from "node:crypto";
import { z } from "zod";
import { openSigningKey, signingKeys } from "./signing-keys";

const PATIENCE_MS = 5 * SECOND;
export const logoutJob = z.object({
  appId: z.string(),
  userId: z.string(),
  sid: z.string(),
  tries: z.number().optional(),
});

/** How an app knows a session. Each app gets another, so that two can't compare notes by it. */
export function sidOf(app: Pick<App, "id">, session: Pick<Session, "id">): string {
  return hashToken(`sid:${app.id}:${session.id}`).slice(0, 32);
}

/** Sends one back-channel logout. The library's own sender is not used: it refuses private addresses, where most such apps are. */
export async function logOutOfApp(ctx: Context, payload: unknown): Promise<void> {
  const { appId, userId, sid } = logoutJob.parse(payload);
  const uri = (await ctx.db.app.findUnique({ where: { id: appId } }))?.backchannelLogoutUri;
  const [signer] = uri ? await signingKeys(ctx) : [];
  if (!uri || !signer) return;

  const { SignJWT } = await import("jose");
  const token = await new SignJWT({ sid, events: { "http://schemas.openid.net/event/backchannel-logout": {} } })
    .setProtectedHeader({ alg: "RS256", typ: "logout+jwt", kid: signer.id })
    .setIssuer(ctx.config.APP_URL + routes.issuer)
    .setAudience(appId)
    .setSubject(userId)
    .setJti(randomUUID())
    .setIssuedAt()
    .setExpirationTime("2 minutes")
    .sign(openSigningKey(ctx, signer) as JWK);

  // With no charset, which some apps' comparison trips over.
  const headers = { "Content-Type": "application/x-www-form-urlencoded" };
  const trouble = await postTo(uri, headers, `logout_token=${token}`, PATIENCE_MS);
  if (!trouble) return;
  await noteRefusal(ctx, appId, "logout-failed", trouble);
  throw new Error(`An app did not take a logout: ${trouble}`);
}
