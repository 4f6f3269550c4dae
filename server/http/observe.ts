import { SECOND } from "@/lib/platform/clock";
import { stampHeaders } from "@/lib/platform/http/stamp-headers";
import { pathOf } from "@/lib/platform/http/url";
import type { Log } from "@/lib/platform/log";
import { routes } from "@/lib/platform/routes";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Metrics } from "../metrics";

const PAGES = new Set<unknown>(Object.values(routes));
const SECTIONS = /^\/(teams|admin|settings|sso|oidc|api\/v1|api\/auth|api|_next)(?=\/)/;

/** One log line and one measurement for a request. Neither has its query or the ids in its path, which can be secrets. */
export function observe(
  log: Log,
  metrics: Metrics | undefined,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const startedAt = performance.now();
  const { method = "", headers } = request;
  const path = pathOf(request);
  const section = SECTIONS.exec(path)?.[0];
  const route = PAGES.has(path) ? path : section ? `${section}/*` : "other";
  const requestId = String(headers[stampHeaders.requestId]);
  response.setHeader("X-Request-Id", requestId);

  response.once("close", () => {
    const [status, ms] = [response.statusCode, performance.now() - startedAt];
    metrics?.timeRequest({ method, route, status: String(status) }, ms / SECOND);
    if (section !== "/_next")
      log.info(
        { requestId, method, route, status, ms: Math.round(ms), address: headers[stampHeaders.address] },
        "request",
      );
  });
}
