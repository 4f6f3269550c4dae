import type { Context, Transaction } from "@/lib/platform/context";
import type { Outcome } from "@/lib/platform/outcome";
import type { Session } from "@/lib/sessions/sessions";

/**
 * A kind of second factor, in two phases. The first reads what was sent and does any slow work; its refusals are
 * not logged as attempts. `spend` then decides, under the account's lock.
 */
export type Factor<Code extends string> = (
  ctx: Context,
  session: Session,
  answer: string,
) => Promise<Outcome<Code, { spend: (tx: Transaction) => Promise<Outcome<Code>> }>>;
