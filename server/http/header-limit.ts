import { inPlainText } from "@/lib/platform/http/plain-text";
import { say } from "@/lib/platform/language/phrase";
import type { Value } from "@/lib/platform/language/translator";
import type { Platform } from "@/lib/platform/platform";
import type { IncomingMessage, ServerResponse } from "node:http";

/** Apps on sibling hosts can set cookies for the whole domain, and browsers send us those too. */
const COOKIE_BYTES = 40 * 1024;
/** Far more is read, so that the answer can say what to do, in the reader's language. */
export const HEADER_BYTES = 256 * 1024;

/** Parts of an address are stored, for anyone who asks. */
const ADDRESS_BYTES = 16 * 1024;

/** False if the request was refused. */
export function admitHeaders(platform: Platform, request: IncomingMessage, response: ServerResponse): boolean {
  const refuse = (status: number, words: Value): false => {
    response
      .writeHead(status, { "Content-Type": "text/plain; charset=utf-8" })
      .end(inPlainText(platform, request, words));
    return false;
  };
  if ((request.url?.length ?? 0) > ADDRESS_BYTES) return refuse(414, "The address is too long.");
  if ((request.headers.cookie?.length ?? 0) <= COOKIE_BYTES) return true;
  return refuse(431, say("plain.too-many-cookies", { host: new URL(platform.config.APP_URL).hostname }));
}
