import { pathOf } from "@/lib/platform/http/url";
import { routes } from "@/lib/platform/routes";
import type { IncomingMessage } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import pLimit from "p-limit";

/**
 * Lets one sign-in begin in each turn of the event loop. A page needs several turns, and without this a flood of
 * passwords would make each of them seconds long, even if every one were refused unhashed.
 */
export function signInPacer(): (request: IncomingMessage) => Promise<void> | undefined {
  const inTurn = pLimit(1);
  return (request) =>
    request.method === "POST" && pathOf(request) === routes.login ? inTurn(() => nextTurn()) : undefined;
}
