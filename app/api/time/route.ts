import { requestContext } from "@/lib/web/request";

/** The countdown sets itself by this. */
export async function GET(): Promise<Response> {
  const { clock } = await requestContext();
  return Response.json({ now: clock().getTime() });
}
