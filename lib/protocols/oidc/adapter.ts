import { isRegistered, isWebAddress } from "@/lib/apps/addresses";
import { speaksOidc } from "@/lib/apps/oidc";
import { consumeRecord, deleteRecord, findRecord, saveRecord } from "@/lib/apps/records";
import type { App } from "@/lib/platform/generated/client";
import { findClientApp } from "@/lib/protocols/client-app";
import { sqltag } from "@prisma/client/runtime/client";
import { errors, Provider, type Adapter, type AdapterPayload } from "oidc-provider";
import { z } from "zod";
import { CLAIM_SCOPES } from "./authorization";
import { findDeviceCode, saveNewDeviceCode } from "./device-codes";
import { deleteGrant, findGrant, saveGrant } from "./grants";
import { currentRequest } from "./request";

const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";

const CLIENT_ID = z.guid();

const nothing = async (): Promise<undefined> => undefined;

// A token is checked against its grant at every use, so revoking a grant needs only the grant's own row to go.
const storesNothing: Adapter = {
  upsert: nothing,
  find: nothing,
  findByUid: nothing,
  findByUserCode: nothing,
  consume: nothing,
  destroy: nothing,
  revokeByGrantId: nothing,
};

/** oidc-provider's storage, in PostgreSQL. Its sessions are not stored: see `sessionFromOurs`. */
export function adapterFor(model: string): Adapter {
  if (model === "Session") return storesNothing;
  if (model === "Client") return { ...storesNothing, find: findClient };
  if (model === "DeviceCode")
    return {
      ...recordsOf(model),
      upsert: saveNewDeviceCode,
      find: findDeviceCode,
    };
  return model === "Grant" ? grants : recordsOf(model);
}

const grants: Adapter = {
  ...storesNothing,
  async upsert(id, payload) {
    const { ctx, admitted } = currentRequest();
    if (!admitted) throw new Error("A grant was made for a request that was not admitted.");
    await saveGrant(ctx, id, payload, admitted);
  },
  async find(id) {
    const current = currentRequest();
    const found = await findGrant(current.ctx, id, Provider.ctx?.oidc.route === "token");
    current.attributes = found?.attributes;
    return found?.payload;
  },
  destroy: (id) => deleteGrant(currentRequest().ctx, id),
};

function recordsOf(model: string): Adapter {
  return {
    ...storesNothing,
    upsert: (id, payload, seconds) => saveRecord(currentRequest().ctx, model, id, payload, seconds ?? 0),
    async find(id) {
      const record = await findRecord(currentRequest().ctx, model, id);
      if (model === "RefreshToken") forgetDroppedScopes(record?.scope);
      return record;
    },
    destroy: (id) => deleteRecord(currentRequest().ctx, model, id),
    // The library reads and then writes. Of two requests that both read "unused", the write lets one through.
    async consume(id) {
      const { ctx } = currentRequest();
      if (await consumeRecord(ctx, model, id)) return;
      const grantId = (await findRecord(ctx, model, id))?.grantId;
      if (grantId) await deleteGrant(ctx, grantId);
      throw new errors.InvalidGrant("already used");
    },
  };
}

/** Clients repeat at a refresh all that they first asked for. Only a scope that would give them more is refused. */
function forgetDroppedScopes(granted: string = ""): void {
  const params = Provider.ctx?.oidc.params;
  if (typeof params?.scope !== "string") return;
  const kept = params.scope
    .split(" ")
    .filter((scope) => granted.split(" ").includes(scope) || CLAIM_SCOPES.includes(scope));
  params.scope = kept.join(" ") || undefined;
}

/**
 * The library lets a client have web addresses or a phone's, and matches them its own way. So it is told only of the
 * address in hand, if that is registered.
 */
function clientOf(app: App): AdapterPayload {
  const koa = Provider.ctx;
  const leaving = koa?.oidc.route === "end_session";
  const sent = koa?.query[leaving ? "post_logout_redirect_uri" : "redirect_uri"];
  const known = typeof sent === "string" && isRegistered(app, leaving ? app.logoutUris : app.redirectUris, sent);
  const uri = known ? sent : (app.redirectUris[0] ?? "");
  const redirects = app.redirectUris.length > 0;
  // Some clients send this to every provider, and an app with no API is not refused for it.
  if (koa?.oidc.params && app.resources.length === 0) koa.oidc.params.resource = undefined;
  return {
    client_id: app.id,
    client_name: app.name,
    ...(app.public ? { token_endpoint_auth_method: "none" } : { client_secret: app.secretHash }),
    application_type: isWebAddress(uri) ? "web" : "native",
    ...(redirects ? { redirect_uris: [uri] } : { redirect_uris: [], response_types: [] }),
    post_logout_redirect_uris: known && leaving ? [uri] : [],
    grant_types: [
      "refresh_token",
      ...(redirects ? ["authorization_code"] : []),
      ...(app.deviceFlow ? [DEVICE_GRANT] : []),
    ],
    ...(app.backchannelLogoutUri && {
      backchannel_logout_uri: app.backchannelLogoutUri,
      backchannel_logout_session_required: true,
    }),
  };
}

/** A client is a registered app or a service account. The secret given here is a hash, or unused: see `checkSecret`. */
async function findClient(id: string): Promise<AdapterPayload | undefined> {
  const current = currentRequest();
  const { ctx } = current;
  if (!CLIENT_ID.safeParse(id).success) return undefined;
  const app =
    [current.app, current.likelyApp].find((read) => read?.id === id) ?? (await findClientApp(ctx, sqltag`id = ${id}`));
  if (app && speaksOidc(app)) return clientOf((current.app = app));
  if ((await ctx.db.serviceAccount.count({ where: { id } })) === 0) return undefined;
  return {
    client_id: id,
    client_secret: "unused",
    redirect_uris: [],
    response_types: [],
    grant_types: ["client_credentials"],
  };
}
