import { usesHttps } from "@/lib/platform/config/config";
import { pathOf } from "@/lib/platform/http/url";
import type { Platform } from "@/lib/platform/platform";
import { routes } from "@/lib/platform/routes";
import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";

export function securityHeaders(
  { config, extensions }: Pick<Platform, "config" | "extensions">,
  dev: boolean,
): (request: IncomingMessage, response: ServerResponse) => void {
  const fixed = Object.entries({
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
    // Not "no-referrer": under that, a browser posts forms with `Origin: null`, which Next refuses.
    "Referrer-Policy": "same-origin",

    ...(usesHttps(config) && { "Strict-Transport-Security": "max-age=31536000" }),
  });

  const template = contentSecurityPolicy(extensions.contentSecurityPolicy ?? {}, dev);

  return (request, response) => {
    for (const [name, value] of fixed) response.setHeader(name, value);
    if (!isOnWayToApp(request)) response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    if (!request.url?.startsWith("/_next/static/")) response.setHeader("Cache-Control", "private, no-store");

    const policy = template.replaceAll(NONCE, `'nonce-${randomBytes(16).toString("base64")}'`);
    response.setHeader("Content-Security-Policy", policy);
    // Next reads the nonce for its own scripts from the request.
    request.headers["content-security-policy"] = policy;
  };
}

const STEPS_ON_THE_WAY: string[] = [
  routes.login,
  routes.challenge,
  routes.backupCode,
  routes.stepUp,
  routes.newIdentity,
  routes.linkIdentity,
  routes.reminder,
  routes.setup,
  routes.addPasskey,
  routes.signUp,
  routes.forgotPassword,
  routes.checkEmail,
];

/** An app may sign its user in through a pop-up, and one page with the opener policy would cut that off from it for good. */
function isOnWayToApp(request: IncomingMessage): boolean {
  const path = pathOf(request);
  if (/^\/(oidc|saml|sso|api\/auth\/callback)\//.test(path)) return true;
  return STEPS_ON_THE_WAY.includes(path) && /[?&]next=[^&]*(\/|%(25)*2F)sso(\/|%(25)*2F)/i.test(request.url ?? "");
}

const NONCE = "'nonce'";

function contentSecurityPolicy(added: Partial<Record<string, string[]>>, dev: boolean): string {
  // Beside a nonce, a browser would ignore 'unsafe-inline'.
  const inlineStyles = dev || added["style-src"]?.includes("'unsafe-inline'");
  const policy: Record<string, string[]> = {
    "default-src": ["'self'"],
    "script-src": [NONCE, "'strict-dynamic'", ...(dev ? ["'unsafe-eval'"] : [])],
    "style-src": ["'self'", inlineStyles ? "'unsafe-inline'" : NONCE],
    "object-src": ["'none'"],
    "base-uri": ["'none'"],
    "form-action": ["'self'"],
    "frame-ancestors": ["'none'"],
  };
  for (const [name, sources = []] of Object.entries(added))
    policy[name] = [...new Set([...(policy[name] ?? ["'self'"]), ...sources])];
  return Object.entries(policy)
    .map(([name, sources]) => [name, ...sources].join(" "))
    .join("; ");
}
