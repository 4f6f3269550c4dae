import { accessTo } from "@/lib/apps/access-facts";
import { findRecord } from "@/lib/apps/records";
import { SECOND } from "@/lib/platform/clock";
import { findSessionById } from "@/lib/sign-in/current-session";
import { type AdapterPayload, errors, Provider } from "oidc-provider";
import { amrOf, makeGrant } from "./authorization";
import { saveDeviceCode } from "./device-requests";
import { sidOf } from "./logout";
import { currentRequest } from "./request";

/** The device's side. Once its user has allowed it, the code gets its grant here, since our pages have no provider at hand. */
export async function findDeviceCode(id: string): Promise<AdapterPayload | undefined> {
  const { ctx, app } = currentRequest();
  const [code, koa] = [await findRecord(ctx, "DeviceCode", id), Provider.ctx];
  if (typeof code?.allowedIn !== "string" || code.grantId || !koa || !app || app.id !== code.clientId) return code;
  if (Number(code.exp) * SECOND <= Date.now()) return code;

  const session = await findSessionById(ctx, code.allowedIn);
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
    authTime: Math.floor(session.provedAt.getTime() / SECOND),
    ...(resources.length > 0 && { resource: resources }),
    ...(app.backchannelLogoutUri && { sid: sidOf(app, session) }),
  };
  await saveDeviceCode(ctx, id, granted);
  return granted;
}
