import type { Context } from "@/lib/platform/context";
import { inPlainText, languageAsked } from "@/lib/platform/http/plain-text";
import { say } from "@/lib/platform/language/phrase";
import { escapeHtml } from "@/lib/platform/mail/html";
import { allowFormsToApps } from "@/lib/protocols/browser";
import type { ServerResponse } from "node:http";

const STYLE = `:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; text-align: center }
body { margin: 20vh 1rem } h1 { font-size: 1.25rem; overflow-wrap: anywhere } button { font: inherit; padding: 0.6rem 1.5rem }`;

/** The POST binding: a form that sends itself. It is seen only without JavaScript, so it is not worth the rendering of a Next page. */
export function sendForm(
  ctx: Context,
  response: ServerResponse,
  app: string,
  to: string,
  fields: Record<string, string | undefined>,
): void {
  allowFormsToApps(response);
  const nonce = /'nonce-([^']+)'/.exec(String(response.getHeader("Content-Security-Policy")))?.[1];
  const [title, button] = [say("app-sign-in.going-back", { app }), say("common.continue")].map((words) =>
    escapeHtml(inPlainText(ctx, response.req, words)),
  );
  const inputs = Object.entries(fields).map(([name, value]) =>
    value === undefined ? "" : `<input type="hidden" name="${name}" value="${escapeHtml(value)}">`,
  );
  // Under our usual policy the form would arrive with `Origin: null`, which some apps refuse.
  response.writeHead(200, { "Content-Type": "text/html; charset=utf-8", "Referrer-Policy": "strict-origin" }).end(
    `<!doctype html><html lang="${languageAsked(ctx, response.req)}" dir="auto"><meta name="viewport" content="width=device-width">
<title>${title}</title><style nonce="${nonce}">${STYLE}</style>
<main><h1>${title}</h1><form method="post" action="${escapeHtml(to)}">${inputs.join("")}<button>${button}</button></form></main>
<script nonce="${nonce}">document.forms[0].hidden = true; document.forms[0].submit()</script></html>`,
  );
}
