import { refused } from "@/lib/platform/outcome";
import { problem } from "@/lib/web/api/problem";
import { translator } from "@/lib/web/language/language";
import { keepBrowserToken } from "@/lib/web/request/cookies";
import { isFromOwnPage, requestContext } from "@/lib/web/request/request";
import { passkeyPrompt } from "@/lib/web/session/passkey-prompt";
import { wordsFor } from "@/lib/web/wording";

/** For signing in by passkey alone. A route, not an action: it runs as the page loads, and must not hold up the form. */
export async function POST(request: Request): Promise<Response> {
  const ctx = await requestContext();
  // Another site's request comes without the browser's cookie, and a new one would replace it.
  if (!isFromOwnPage(ctx, request)) return problem(403, "cross-site");
  const client = { ...ctx.client, browserToken: await keepBrowserToken() };
  const prompt = await passkeyPrompt({ ...ctx, client }, undefined).catch(async (err: unknown) => {
    ctx.log.error({ err }, "could not make a passkey challenge");
    return { error: wordsFor(await translator(), refused("unavailable")) };
  });
  return Response.json(prompt);
}
