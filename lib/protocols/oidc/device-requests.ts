import { asSession } from "@/lib/accounts/lock";
import type { Denial } from "@/lib/apps/access";
import { accessTo } from "@/lib/apps/access-facts";
import { type AppWithTeams, findApp } from "@/lib/apps/apps";
import { consumeRecord, findRecord, saveRecord } from "@/lib/apps/records";
import { aboutApp, recordEvent } from "@/lib/platform/audit/events";
import { HOUR, MINUTE, SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { writeTogether } from "@/lib/platform/database/writes";
import { newToken } from "@/lib/platform/keys/tokens";
import { returnQuotaSql, takeQuota } from "@/lib/platform/limits/quota";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import type { AdapterPayload } from "oidc-provider";
import { z } from "zod";

// The user's side of the device flow (RFC 8628): they enter a code, see who asked, and answer.

export const DEVICE_SECONDS = 10 * 60;

const stored = z.object({
  deviceCode: z.string(),
  userCode: z.string(),
  appId: z.string(),
  askedAt: z.number(),
  maxAgeSeconds: z.number().optional(),
  address: z.string().nullable(),
  userAgent: z.string().nullable(),
  consumed: z.boolean().optional(),
});

export type DeviceRequest = z.infer<typeof stored> & { app: AppWithTeams };

/** Kept past its own expiry, so that a client that still polls is told that it has expired. */
export function saveDeviceCode(ctx: Context, id: string, payload: AdapterPayload): Promise<void> {
  return saveRecord(ctx, "DeviceCode", id, payload, HOUR / SECOND);
}

export async function holdDeviceRequest(ctx: Context, deviceCode: string, payload: AdapterPayload): Promise<void> {
  const [uid, { userCode = "", clientId: appId }, { address, userAgent }] = [newToken(), payload, ctx.client];
  const request = {
    deviceCode,
    userCode,
    appId,
    askedAt: ctx.clock().getTime(),
    address,
    userAgent,
    maxAgeSeconds: payload.params?.max_age === undefined ? undefined : Number(payload.params.max_age),
  };
  await saveDeviceCode(ctx, deviceCode, payload);
  await saveRecord(ctx, "DeviceRequest", uid, request, DEVICE_SECONDS);
  await saveRecord(ctx, "UserCode", userCode, { uid }, DEVICE_SECONDS);
}

/** Only while it waits for an answer. */
export async function openDeviceRequest(ctx: Context, uid: string): Promise<DeviceRequest | undefined> {
  const request = stored.safeParse(await findRecord(ctx, "DeviceRequest", uid)).data;
  const app = request && !request.consumed && (await findApp(ctx, request.appId));
  return request && app && app.deviceFlow ? { ...request, app } : undefined;
}

/** Whoever guessed a code could put their own account on someone else's device. The guess is taken before the look. */
export async function enterUserCode(
  ctx: Context,
  session: CurrentSession,
  typed: string,
): Promise<Outcome<"user-code-wrong" | "user-code-capped", { uid: string }>> {
  const budget = { name: `user-code:${session.user.id}`, limit: 10, windowMs: 15 * MINUTE };
  const taken = await takeQuota(ctx, budget);
  if (!taken.ok) return refused("user-code-capped", taken);
  const code = typed
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[^A-Z\d]/g, "");
  const uid = (await findRecord(ctx, "UserCode", code))?.uid;
  if (!uid || !(await openDeviceRequest(ctx, uid))) return refused("user-code-wrong");
  await writeTogether(ctx, returnQuotaSql(budget));
  return accepted({ uid });
}

/** Once. The device gets its tokens when it next asks, if the decision is still yes. */
export async function answerDeviceRequest(
  ctx: Context,
  session: CurrentSession,
  uid: string,
  allow: boolean,
): Promise<Outcome<Denial | "user-code-wrong" | "session-ended">> {
  const request = await openDeviceRequest(ctx, uid);
  if (!request) return refused("user-code-wrong");
  const access = allow ? await accessTo(ctx, request.app, session, { freshness: request }) : accepted();
  if (!access.ok) return access;
  return asSession(ctx, session, async (tx, user) => {
    const payload = await findRecord(tx, "DeviceCode", request.deviceCode);
    if (!payload || !(await consumeRecord(tx, "DeviceRequest", uid))) return refused("user-code-wrong");
    if (allow) await saveRecord(tx, "DeviceApproval", request.deviceCode, { sessionId: session.id }, DEVICE_SECONDS);
    else
      await saveDeviceCode(tx, request.deviceCode, {
        ...payload,
        error: "access_denied",
        errorDescription: "the user declined",
      });
    await recordEvent(tx, user, allow ? "app.device-allowed" : "app.device-declined", {
      ...aboutApp(request.app),
      deviceAddress: request.address,
    });
    return accepted();
  });
}
