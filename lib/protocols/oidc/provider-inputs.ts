import type { Context } from "@/lib/platform/context";
import { selectRows } from "@/lib/platform/database/direct";
import { queryOf } from "@/lib/platform/http/url";
import { type ClientApp, clientAppSql } from "@/lib/protocols/client-app";
import { sqltag } from "@prisma/client/runtime/client";
import type { IncomingMessage } from "node:http";

export interface ProviderInputs {
  /** These two change whenever the provider has to be made anew. */
  keyIds: string[];
  claimNames: string[];
  /** Read ahead, to spare the library a statement. Only the library says which app a request is really from. */
  likelyApp?: ClientApp;
}

export async function providerInputs(ctx: Context, request: IncomingMessage): Promise<ProviderInputs> {
  const basic = /^Basic (.*)/i.exec(request.headers.authorization ?? "")?.[1];
  const named = basic ? Buffer.from(basic, "base64").toString() : queryOf(request).get("client_id");
  const id = /^[\da-f-]{36}/.exec(named ?? "")?.[0];
  const inputs = sqltag`SELECT ARRAY(SELECT id FROM "SigningKey" ORDER BY position) AS "keyIds", ARRAY(SELECT DISTINCT name FROM "AppClaim" ORDER BY 1) AS "claimNames"`;
  const [row] = await selectRows<ProviderInputs & ClientApp>(
    ctx,
    id
      ? sqltag`SELECT inputs.*, app.* FROM (${inputs}) inputs LEFT JOIN (${clientAppSql(sqltag`id = ${id}`)}) app ON true`
      : inputs,
  );
  return { keyIds: row?.keyIds ?? [], claimNames: row?.claimNames ?? [], likelyApp: row?.id ? row : undefined };
}
