import { accessTo } from "@/lib/apps/access-facts";
import { consumeRecord, findRecord } from "@/lib/apps/records";
import { SECOND } from "@/lib/platform/clock";
import { findSessionById } from "@/lib/sign-in/current-session";
import { type AdapterPayload, errors, Provider } from "oidc-provider";
import { amrOf, makeGrant } from "./authorization";
import { holdDeviceRequest, saveDeviceCode } from "./device-requests";
import { sidOf } from "./logout";
import { currentRequest } from "./request";

/** A public app's request needs no secret, so only what is needed of it is stored. */
export async function saveNewDeviceCode(id: string, payload: AdapterPayload): Promise<void> {
  const { scope, resource, max_age, nonce } = payload.params ?? {};
  const params = { scope, resource, max_age, nonce };
  if (JSON.stringify(params).length > 2500) throw new errors.InvalidRequest("the request is too long");
  await holdDeviceRequest(currentRequest().ctx, id, { ...payload, params, deviceInfo: undefined });
}

/** The device's side. Once its user has allowed it, the code gets its grant here, since our pages have no provider at hand. */
export async function findDeviceCode(id: string): Promise<AdapterPayload | undefined> {
  const { ctx, app } = currentRequest();
  const [code, koa] = [await findRecord(ctx, "DeviceCode", id), Provider.ctx];
  if (!code || !koa || !app || app.id !== code.clientId || Number(code.exp) * SECOND <= Date.now()) return code;
  // Of polls that race, the write picks the one that makes the grant.
  if (!(await consumeRecord(ctx, "DeviceApproval", id))) return code;

  const session = await findSessionById(ctx, String((await findRecord(ctx, "DeviceApproval", id))?.sessionId));
  if (!session || !(await accessTo(ctx, app, session)).ok)
    throw new errors.AccessDenied("the user may no longer enter");
  const resources = [code.params?.resource ?? []].flat().map(String);
  const grant = await makeGrant(
    koa.oidc.provider,
    { app, session },
    String(code.params?.scope ?? "").split(" "),
    resources,
  );
  const granted = {
    ...code,
    accountId: session.user.id,
    grantId: grant.jti,
    scope: grant.getOIDCScope(),
    amr: amrOf(session),
    nonce: code.params?.nonce as string | undefined,
    authTime: Math.floor(session.provedAt.getTime() / SECOND),
    ...(resources.length > 0 && { resource: resources }),
    ...(app.backchannelLogoutUri && { sid: sidOf(app, session) }),
  };
  await saveDeviceCode(ctx, id, granted);
  return granted;
}
