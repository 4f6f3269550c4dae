import { openApiDocument } from "@/lib/web/api/openapi";
import { requestContext } from "@/lib/web/request/request";

export async function GET(): Promise<Response> {
  return Response.json(openApiDocument((await requestContext()).config));
}
