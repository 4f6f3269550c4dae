import { pepperOwner } from "@/lib/accounts/passwords/peppers";
import { draftOwner } from "@/lib/accounts/sessions/drafts";
import { radiusSecretOwner } from "@/lib/apps/radius";
import { recordOwner } from "@/lib/apps/records";
import { authenticatorOwner } from "@/lib/factors/totp/authenticators";
import { pendingKeyOwner } from "@/lib/factors/totp/pending-keys";
import { mailOwner } from "@/lib/platform/mail/queue";
import { signingKeyOwner } from "@/lib/protocols/oidc/signing-keys";
import { documentOwner } from "@/lib/recovery/reviews/reviews";
import { uploadOwner } from "@/lib/sources/sheet/uploads";

import { webhookSecretOwner } from "@/lib/webhooks/webhooks";

export interface SealedColumn {
  table: string;
  id: string;
  column: string;
  /** SQL for the one further value that the owner is made from, on the row `t`. */
  other?: string;
  owner(id: string, other: string): string;
  /** Rows to a batch. */
  batch?: number;
}

/** Every column that holds ciphertext. A test holds this list to the schema. */
export const sealedColumns: SealedColumn[] = [
  {
    table: "Authenticator",
    id: "id",
    column: "sealedKey",
    other: 't."userId"',
    owner: (id, userId) => authenticatorOwner({ id, userId }),
  },
  {
    table: "PendingKey",
    id: "sessionId",
    column: "sealedKey",
    other: '(SELECT "userId" FROM "Session" WHERE id = t."sessionId")',
    owner: (id, userId) => pendingKeyOwner({ id, user: { id: userId } }),
  },
  { table: "Draft", id: "tokenHash", column: "sealedValues", owner: draftOwner },
  { table: "Pepper", id: "id", column: "sealedPepper", owner: pepperOwner },
  { table: "QueuedMail", id: "id", column: "sealedMessage", other: "t.recipient", owner: mailOwner },
  { table: "RadiusSecret", id: "appId", column: "sealedSecret", owner: radiusSecretOwner },
  {
    table: "Review",
    id: "id",
    column: "sealedDocument",
    other: 't."userId"',
    owner: (id, userId) => documentOwner({ id, userId }),
    batch: 1,
  },
  { table: "SamlKey", id: "id", column: "sealedKey", owner: signingKeyOwner },
  { table: "SheetUpload", id: "id", column: "sealedFile", owner: uploadOwner, batch: 1 },
  { table: "SsoRecord", id: "key", column: "sealedPayload", owner: recordOwner },
  { table: "SigningKey", id: "id", column: "sealedKey", owner: signingKeyOwner },
  { table: "Webhook", id: "id", column: "sealedSecret", owner: webhookSecretOwner },
];
