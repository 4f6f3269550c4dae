import { savePreferences } from "@/lib/accounts/preferences";
import { offered } from "@/lib/platform/language/negotiate";
import { isAuthenticated } from "@/lib/sign-in/standing";
import { problem } from "@/lib/web/api/problem";
import { keepChoice } from "@/lib/web/language/browser-language";
import { destination } from "@/lib/web/request/destination";
import { currentSession, isFromOwnPage, requestContext } from "@/lib/web/request/request";

/**
 * The switch. A route, not an action: it is also on pages that are drawn at the OpenID provider's addresses, where no
 * action can be posted. While the database is down it still works for this browser.
 */
export async function POST(request: Request): Promise<Response> {
  const ctx = await requestContext();
  if (!isFromOwnPage(ctx, request)) return problem(403, "cross-site");
  const form = new URLSearchParams(await request.text());
  const language = offered(form.get("language"));
  if (!language) return problem(400, "bad-request", { item: "that language is not offered." });

  const session = await currentSession().catch(() => undefined);
  const signedIn = session !== undefined && isAuthenticated(session);
  if (signedIn) await savePreferences(ctx, session.user.id, { language });
  await keepChoice(language, signedIn);
  if (!form.has("back")) return new Response(null, { status: 204 });
  return new Response(null, { status: 303, headers: { Location: destination(form.get("back")) } });
}
