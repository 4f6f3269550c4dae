import type { Attributes } from "@/lib/apps/access";
import { inPlainText } from "@/lib/platform/http/plain-text";
import type { Phrase } from "@/lib/platform/language/translator";
import type { Platform } from "@/lib/platform/platform";
import { oneLine } from "@/lib/platform/text/typed";
import type { ServerResponse } from "node:http";

export interface Reply {
  status: number;
  headers?: Record<string, string>;
  /** For whoever is turned away. */
  text?: string | Phrase;
}

export function redirectTo(location: string, cookie?: string): Reply {
  return { status: 302, headers: { Location: location, ...(cookie && { "Set-Cookie": cookie }) } };
}

export function send(platform: Platform, response: ServerResponse, { status, headers, text }: Reply): void {
  // As bytes: with a string for a body, Node would encode the headers as UTF-8 a second time.
  const body = Buffer.from(text ? `${inPlainText(platform, response.req, text)}\n` : "");
  response
    .writeHead(status, {
      "Cache-Control": "no-store",
      "Content-Length": body.length,
      ...(text && { "Content-Type": "text/plain; charset=utf-8", "X-Content-Type-Options": "nosniff" }),
      ...headers,
    })
    .end(body);
}

/** All four, even when empty: a proxy that misses one may pass on the browser's own. Names go as UTF-8, on one line. */
export function admit({
  username,
  email,
  name,
  groups,
}: Pick<Attributes, "username" | "email" | "name" | "groups">): Reply {
  const bytes = (text: string): string => Buffer.from(oneLine(text)).toString("latin1");
  return {
    status: 200,
    headers: {
      "Remote-User": bytes(username),
      "Remote-Email": bytes(email),
      "Remote-Name": bytes(name),
      "Remote-Groups": bytes(groups.join(",")),
    },
  };
}
