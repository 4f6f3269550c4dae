import { peekLink, type LinkPurpose } from "@/lib/links/links";
import type { Context } from "@/lib/platform/context";
import type { Link } from "@/lib/platform/generated/client";
import { requestContext, requestUrl } from "./request";
import { orUnavailable } from "./session-guards";

/** For the page that a mailed link opens. It spends nothing; the page's button does. */
export async function openedLink(purpose: LinkPurpose): Promise<{ ctx: Context; token: string; link: Link | null }> {
  const ctx = await requestContext();
  const token = (await requestUrl()).query.get("token") ?? "";
  return { ctx, token, link: await orUnavailable(peekLink(ctx, purpose, token)) };
}
