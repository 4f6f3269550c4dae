import { returnFromProvider } from "@/lib/web/external/callback";
import { handlers } from "@/lib/web/session/auth";
import type { NextRequest } from "next/server";

export const { POST } = handlers;

export async function GET(request: NextRequest): Promise<Response> {
  return (await returnFromProvider(request)) ?? handlers.GET(request);
}
