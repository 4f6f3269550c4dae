import { isReachable } from "@/lib/platform/database";
import { problem } from "@/lib/web/problem";
import { requestContext } from "@/lib/web/request";

export async function GET(): Promise<Response> {
  const { pool } = await requestContext();
  return (await isReachable(pool)) ? Response.json({ status: "ready" }) : problem(503, "unavailable");
}
