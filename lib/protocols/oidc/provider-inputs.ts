import type { Context } from "@/lib/platform/context";
import { selectRows } from "@/lib/platform/database/direct";
import { sqltag } from "@prisma/client/runtime/client";

/** Changes whenever the provider has to be made anew. */
export async function providerInputs(ctx: Context): Promise<{ keyIds: string[]; claimNames: string[] }> {
  const [inputs] = await selectRows<{ keyIds: string[]; claimNames: string[] }>(
    ctx,
    sqltag`SELECT ARRAY(SELECT id FROM "SigningKey" ORDER BY position) AS "keyIds", ARRAY(SELECT DISTINCT name FROM "AppClaim" ORDER BY 1) AS "claimNames"`,
  );
  return inputs ?? { keyIds: [], claimNames: [] };
}
