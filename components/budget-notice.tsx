import { ATTEMPTS, budgetStatus } from "@/lib/factors/budget";
import type { Guarded } from "@/lib/web/session-guards";
import { attemptsRemaining, wordsFor } from "@/lib/web/wording";
import type { ReactNode } from "react";
import { Notice, Said } from "./notice";

/** A lock, or a budget already dented, is shown before the user types anything. */
export async function BudgetNotice({ ctx, session }: Guarded): Promise<ReactNode> {
  const status = await budgetStatus(ctx, session.user.id);
  if (status.ok && status.left === ATTEMPTS) return null;
  return (
    <Notice tone="warning">
      {status.ok ? attemptsRemaining({ left: status.left, of: ATTEMPTS }) : <Said words={wordsFor(status)} />}
    </Notice>
  );
}
