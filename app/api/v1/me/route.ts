import { endpoint } from "@/lib/web/api/endpoint";
import { describeCaller } from "@/lib/web/api/guard";
import { operations } from "@/lib/web/api/spec";

export const GET = endpoint(operations.getMe, async (_, caller) => {
  const { hint, scopes, expiresAt } = caller.key;
  return { ...describeCaller(caller), key: { hint, scopes, expiresAt: expiresAt.toISOString() } };
});
