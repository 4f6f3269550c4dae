import { pathOf } from "@/lib/platform/http/url";
import { problem } from "@/lib/web/api/problem";
import { operations } from "@/lib/web/api/spec";
import type { IncomingMessage, ServerResponse } from "node:http";

const ALLOWED = new Map<string, string[]>([["/api/v1/openapi.json", ["GET", "HEAD"]]]);
for (const { path, method } of Object.values(operations)) {
  const methods = method === "get" ? ["GET", "HEAD"] : [method.toUpperCase()];
  ALLOWED.set(`/api/v1${path}`, [...(ALLOWED.get(`/api/v1${path}`) ?? []), ...methods]);
}

/** Next's own 405 has no body, and every refusal of the API is problem+json. False if the request was refused. */
export async function admitApiMethod(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
  const allowed = ALLOWED.get(pathOf(request));
  if (!allowed || [...allowed, "OPTIONS"].includes(request.method ?? "")) return true;
  const refusal = problem(405, "wrong-method", { item: allowed.join(", ") });
  response
    .writeHead(405, { ...Object.fromEntries(refusal.headers), Allow: allowed.join(", ") })
    .end(await refusal.text());
  return false;
}
