import { routes, withQuery } from "@/lib/platform/routes";
import { oneLine } from "@/lib/platform/text/typed";
import type { KoaContextWithOIDC } from "oidc-provider";
import { currentRequest } from "./request";

/** The name that the library is given for its session's cookie, which is never sent. */
export const UNUSED_COOKIE = "sallyport.unused";

/** The library has checked a logout request by now. Asking the user, and ending the session, are ours to do. */
export async function handBack(koa: KoaContextWithOIDC, next: () => Promise<unknown>): Promise<void> {
  await next();
  if (koa.state.problem) return;
  const cookies = [koa.res.getHeader("set-cookie") ?? []].flat().map(String);
  koa.set(
    "set-cookie",
    cookies.filter((cookie) => !cookie.startsWith(UNUSED_COOKIE)),
  );
  if (koa.oidc?.route !== "end_session" || koa.status !== 200) return;

  const { post_logout_redirect_uri: to, state, ui_locales } = koa.query as Record<string, string | undefined>;
  // Some apps don't say who they are. An address that any app has registered is safe to return to.
  const app =
    currentRequest().app ??
    (to ? await currentRequest().ctx.db.app.findFirst({ where: { logoutUris: { has: oneLine(to) } } }) : null);
  koa.status = 303;
  koa.redirect(withQuery(routes.appSignOut, { app: app?.id, to: app ? to : undefined, state, ui_locales }));
}
