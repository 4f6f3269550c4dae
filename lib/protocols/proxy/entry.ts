import { asSession } from "@/lib/accounts/lock";
import { accessTo } from "@/lib/apps/access-facts";
import { findApp } from "@/lib/apps/apps";
import { consumeRecord, findRecord, saveRecord } from "@/lib/apps/records";
import { aboutApp, recordEvent } from "@/lib/platform/audit/events";
import type { Context } from "@/lib/platform/context";
import type { App } from "@/lib/platform/generated/client";
import { hashToken, newToken } from "@/lib/platform/keys/tokens";
import { accepted, refused } from "@/lib/platform/outcome";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { findSessionById } from "@/lib/sign-in/current-session";
import { z } from "zod";

// Sallyport's cookie stays on its own host. A browser that may enter is sent to the app's host with a one-time code,
// and swaps it there for a pass, which is that host's own cookie.

export const ENTRY_SECONDS = 60 * 60;
const CODE_SECONDS = 60;

export const entry = z.object({
  appId: z.string(),
  /** The hash of a cookie that the browser was given on the app's host when it asked. */
  binding: z.string().regex(/^[0-9a-f]{64}$/),
  /** The path and query that it asked for. Put after the app's origin, it can't lead anywhere else. */
  to: z.string().regex(/^\/[\x21-\x7e\x80-\xff]*$/),
});
export type Entry = z.infer<typeof entry>;

const heldShape = entry.extend({ consumed: z.boolean().optional(), unsentAt: z.number().optional() });
type Held = z.infer<typeof heldShape>;

/** Keeps it while the user signs in, and gives its id. */
export async function holdEntry(ctx: Context, held: Held): Promise<string> {
  const uid = newToken();
  await saveRecord(ctx, "ProxyEntry", uid, held, ENTRY_SECONDS);
  return uid;
}

export async function heldEntry(ctx: Context, uid: string): Promise<Held | undefined> {
  return heldShape.safeParse(await findRecord(ctx, "ProxyEntry", uid)).data;
}

/** Nothing for a session that may not enter. */
export async function issueCode(
  ctx: Context,
  app: App,
  session: CurrentSession | undefined,
  asked: Entry,
): Promise<string | undefined> {
  if (!session || !(await accessTo(ctx, app, session)).ok) return undefined;
  const code = newToken();
  await saveRecord(ctx, "ProxyCode", code, { ...asked, appId: app.id, sessionId: session.id }, CODE_SECONDS);
  return code;
}

/** Once, at the app that it was made for, and in a browser that holds the binding. */
export async function swapCode(
  ctx: Context,
  appId: string,
  code: string,
  bindings: string[],
): Promise<{ token: string; to: string; stays: boolean } | undefined> {
  const issued = entry.extend({ sessionId: z.string() }).safeParse(await findRecord(ctx, "ProxyCode", code)).data;
  if (issued?.appId !== appId) return undefined;
  if (!bindings.map(hashToken).includes(issued.binding)) {
    // Whoever made the link chose the binding, and could now read the code in the proxy's log.
    await consumeRecord(ctx, "ProxyCode", code);
    return undefined;
  }
  const [app, session] = [await findApp(ctx, appId), await findSessionById(ctx, issued.sessionId)];
  if (!app || !session) return undefined;

  const token = newToken();
  const swapped = await asSession(ctx, session, async (tx, user) => {
    if (!(await consumeRecord(tx, "ProxyCode", code))) return refused("spent");
    const pass = { sessionId: session.id, appId };
    // Twenty tabs are one sign-in.
    if ((await tx.db.proxyPass.count({ where: pass })) === 0)
      await recordEvent(tx, user, "app.signed-in", aboutApp(app));
    await tx.db.proxyPass.createMany({ data: { ...pass, tokenHash: hashToken(token) } });
    return accepted();
  });
  return swapped.ok ? { token, to: issued.to, stays: session.stays } : undefined;
}
