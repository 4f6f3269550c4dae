import type { Webhook } from "@/lib/platform/generated/client";
import {
  addWebhook,
  findWebhook,
  isWebhookSecret,
  listWebhooks,
  removeWebhook,
  renewWebhookSecret,
  secretOf,
  updateWebhook,
} from "@/lib/webhooks/webhooks";
import { orRefuse, type Part, Refused } from "./part";
import type { WebhookEntry } from "./schema";

export const webhooks: Part<WebhookEntry, Webhook> = {
  list: listWebhooks,
  nameOf: ({ url }) => url,
  remove: (tx, { id }) => removeWebhook(tx, id),
  entryOf: async (_, { url, types, allowsHttp }) => ({ url, types, allow_http: allowsHttp }),
  find: async (tx, { url }) => (await findWebhook(tx, url.trim())) ?? undefined,

  async save(tx, { url, types, allow_http, secret_env }, old, { secret }) {
    if (secret !== undefined && !isWebhookSecret(secret))
      throw new Refused(
        `${secret_env} must be whsec_ and then 24 to 64 bytes in base64, as from: openssl rand -base64 32`,
        "secret_env",
      );
    const form = { url, types: types ?? old?.types ?? [], allowsHttp: allow_http ?? old?.allowsHttp ?? false };
    if (!old) {
      const added = orRefuse(await addWebhook(tx, form, secret));
      return { stored: added.webhook, secret: added.secret };
    }
    const { webhook } = orRefuse(await updateWebhook(tx, old.id, form));
    const isNew = secret !== undefined && secret !== secretOf(tx, old);
    return {
      stored: webhook,
      secret: isNew ? orRefuse(await renewWebhookSecret(tx, old.id, secret)).secret : undefined,
    };
  },
};
