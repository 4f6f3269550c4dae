import { noteRefusal } from "@/lib/apps/refusals";
import { contextFor } from "@/lib/platform/context";
import { say } from "@/lib/platform/language/phrase";
import { addressReader } from "@/lib/platform/limits/client-address";
import type { Platform } from "@/lib/platform/platform";
import type { Mount } from "@/lib/protocols/protocol";
import type { IncomingMessage, ServerResponse } from "node:http";
import proxyAddr from "proxy-addr";
import { answerCheck, MISCONFIGURED } from "./check";
import { answerEnter } from "./enter";
import { type Reply, send } from "./reply";

const PATH = /^\/api\/proxy\/([\w-]{1,64})\/(check|status|explain|enter)(?:\?|$)/;

const UNAVAILABLE: Reply = {
  status: 503,
  headers: { "Retry-After": "5" },
  text: say("plain.unavailable"),
};

/**
 * Answers reverse proxies, ahead of Next and of everything else that the listener does. Undefined for any other request.
 *
 * Caddy and Traefik ask `check`, and pass a refusal on to the browser. nginx understands only yes or no, so it asks
 * `status`, and after a no fetches the answer for the browser from `explain`. Browsers themselves come to `enter`.
 */
export function proxyHandler(platform: Platform): Mount {
  const readAddress = addressReader(platform.config.TRUSTED_PROXIES);
  const isTrusted = proxyAddr.compile(platform.config.TRUSTED_PROXIES);

  async function replyTo(request: IncomingMessage, appId: string, step: string): Promise<Reply> {
    const ctx = contextFor(platform, {
      address: readAddress(request),
      userAgent: request.headers["user-agent"],
    });
    if (step === "enter") return answerEnter(ctx, appId, request);
    const peer = request.socket.remoteAddress ?? "";
    if (isTrusted(peer, 0)) return answerCheck(ctx, appId, request.headers, step !== "status");
    await noteRefusal(ctx, appId, "proxy-untrusted", peer.replace("::ffff:", ""));
    return MISCONFIGURED;
  }

  async function answer(
    request: IncomingMessage,
    response: ServerResponse,
    appId: string,
    step: string,
  ): Promise<void> {
    const reply = await replyTo(request, appId, step).catch((err: unknown) => {
      platform.log.error(
        { err, app: appId },
        "could not check a proxied request, so it was refused; is the database reachable?",
      );
      return UNAVAILABLE;
    });
    if (step === "status" && reply.status !== 200) send(platform, response, { status: 401 });
    // What was refused a moment ago would pass now. It was not sent on, so it must not look as if it had been.
    else send(platform, response, step === "explain" && reply.status === 200 ? UNAVAILABLE : reply);
  }

  return (request, response) => {
    const [, appId, step] = PATH.exec(request.url ?? "") ?? [];
    return appId && step ? answer(request, response, appId, step) : undefined;
  };
}
