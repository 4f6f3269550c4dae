import { pathOf } from "@/lib/platform/http/url";
import { hashToken } from "@/lib/platform/keys/tokens";
import { unreadiness } from "@/server/keys/instances";
import type { OpenPlatform } from "@/server/open-platform";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Metrics } from "../metrics";

interface ProbeState {
  platform: OpenPlatform;
  metrics: Metrics | undefined;
  isDraining(): boolean;
}

/** What monitors and the countdown ask. It is answered ahead of Next, and not logged. False if the request is something else. */
export async function answerProbe(
  { platform, metrics, isDraining }: ProbeState,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<boolean> {
  const reply = (status: number, type: string, body: string): boolean =>
    Boolean(response.writeHead(status, { "Content-Type": type }).end(body));
  const say = (status: number, word: string): boolean =>
    reply(status, "application/json", JSON.stringify({ status: word }));

  switch (pathOf(request)) {
    case "/api/live":
      return say(200, "alive");
    case "/api/time":
      return reply(200, "application/json", JSON.stringify({ now: platform.clock().getTime() }));
    case "/api/health": {
      const trouble = isDraining() ? "draining" : await unreadiness(platform);
      return trouble ? say(503, trouble) : say(200, "ready");
    }
    case "/metrics":
      if (!metrics) return false;
      if (hashToken(request.headers.authorization ?? "") !== hashToken(`Bearer ${platform.config.METRICS_TOKEN}`))
        return say(401, "token wanted");
      return reply(200, "text/plain; version=0.0.4", await metrics.render());
    default:
      return false;
  }
}
