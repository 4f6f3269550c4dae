import { personIn } from "@/lib/accounts/sessions/sessions";
import { actingAs } from "@/lib/platform/context";

export const byCommand = (ctx) => actingAs(ctx, { kind: "command", systemUser: "test" });

/** As the console acts for this session. */
export const byOperator = (ctx, session) => actingAs(ctx, personIn(session, "operator"));

/** As a team's pages do. */
export const byAdmin = (ctx, session) => actingAs(ctx, personIn(session, "team"));
