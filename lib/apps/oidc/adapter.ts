import { contextFor } from "@/lib/platform/context";
import { errors, Provider, type Adapter, type AdapterPayload } from "oidc-provider";
import { z } from "zod";
import { findApp } from "../apps";
import { deleteGrant, findGrant, saveGrant } from "./grants";
import { consumeRecord, deleteRecord, findRecord, saveRecord } from "./records";
import { visit } from "./visit";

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
  return model === "Grant" ? grants : recordsOf(model);
}

const grants: Adapter = {
  ...storesNothing,
  async upsert(id, payload) {
    const { ctx, admitted } = visit();
    if (!admitted) throw new Error("A grant was made for a request that was not admitted.");
    await saveGrant(ctx, id, payload, admitted);
  },
  // The app's server is calling, and its address is not the user's.
  find: (id) => findGrant(contextFor(visit().ctx), id, Provider.ctx?.oidc.route === "token"),
  destroy: (id) => deleteGrant(visit().ctx, id),
};

function recordsOf(model: string): Adapter {
  return {
    ...storesNothing,
    upsert: (id, payload, seconds) => saveRecord(visit().ctx, model, id, payload, seconds ?? 0),
    find: (id) => findRecord(visit().ctx, model, id),
    destroy: (id) => deleteRecord(visit().ctx, model, id),
    // The library reads and then writes. Of two requests that both read "unused", the write lets one through.
    async consume(id) {
      const { ctx } = visit();
      if (await consumeRecord(ctx, model, id)) return;
      const grantId = (await findRecord(ctx, model, id))?.grantId;
      if (grantId) await deleteGrant(ctx, grantId);
      throw new errors.InvalidGrant("already used");
    },
  };
}

/** A client is a registered app or a service account. The secret given here is a hash, or unused: see `checkSecret`. */
async function findClient(id: string): Promise<AdapterPayload | undefined> {
  const { ctx } = visit();
  if (!z.uuid().safeParse(id).success) return undefined;
  const app = await findApp(ctx, id);
  if (app) {
    return {
      client_id: id,
      client_name: app.name,
      client_secret: app.secretHash,
      redirect_uris: app.redirectUris,
      post_logout_redirect_uris: app.logoutUris,
      grant_types: ["authorization_code", "refresh_token"],
    };
  }
  if ((await ctx.db.serviceAccount.count({ where: { id } })) === 0) return undefined;
  return {
    client_id: id,
    client_secret: "unused",
    redirect_uris: [],
    response_types: [],
    grant_types: ["client_credentials"],
  };
}
