import { personIn, type Session } from "@/lib/accounts/sessions/sessions";
import { actingAs, type Context } from "@/lib/platform/context";

export const byCommand = (ctx: Context): Context => actingAs(ctx, { kind: "command", systemUser: "test" });

/** As the console acts for this session. */
export const byOperator = (ctx: Context, session: Session): Context => actingAs(ctx, personIn(session, "operator"));

/** As a team's pages do. */
export const byAdmin = (ctx: Context, session: Session): Context => actingAs(ctx, personIn(session, "team"));
