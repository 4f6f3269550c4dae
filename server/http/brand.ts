import { themeCss } from "@/lib/platform/brand/palette";
import { pathOf, queryOf } from "@/lib/platform/http/url";
import type { Platform } from "@/lib/platform/platform";
import { routes } from "@/lib/platform/routes";
import type { IncomingMessage, ServerResponse } from "node:http";

/** The logo and the accent's style sheet, answered ahead of Next. False if the request is something else. */
export async function answerBrand(
  { brand: keeper }: Platform,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<boolean> {
  const path = pathOf(request);
  if (path !== routes.logo && path !== routes.theme) return false;
  const wanted = queryOf(request).get("v");
  const kept = keeper.current();
  // The page may have come from an instance that has seen a newer one.
  const { accent, logo, version } = wanted && wanted !== kept.version ? await keeper.reload().catch(() => kept) : kept;
  const [type, body] = path === routes.theme ? ["text/css", themeCss(accent)] : [logo?.type, logo?.bytes];
  if (!type) response.writeHead(204).end();
  else
    response
      .writeHead(200, {
        "Content-Type": type,
        "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'; sandbox",
        "Cache-Control": wanted === version ? "public, max-age=31536000, immutable" : "no-store",
      })
      .end(body);
  return true;
}
