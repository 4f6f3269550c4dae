import { Notice, Said } from "@/components/display/notice";
import { type Barred, ATTEMPTS } from "@/lib/factors/budget";
import type { Context } from "@/lib/platform/context";
import type { Outcome, Refusal } from "@/lib/platform/outcome";
import { useTranslator } from "@/lib/web/language/language";
import { wordsFor } from "@/lib/web/wording";
import type { ReactNode } from "react";
import { Timer } from "./timer";

/** A lock, or a budget already dented, is shown before the user types anything. */
export function BudgetNotice({ budget }: { budget: Outcome<Barred, { left: number }> }): ReactNode {
  const t = useTranslator();
  if (budget.ok && budget.left === ATTEMPTS) return null;
  return (
    <Notice tone="warning">
      {budget.ok ? (
        t("challenge.attempts-left", { left: budget.left, of: ATTEMPTS })
      ) : (
        <Said words={wordsFor(t, budget)} />
      )}
    </Notice>
  );
}

export function LockTimer({ ctx, lock: { until } }: { ctx: Context; lock: Refusal<Barred> }): ReactNode {
  return until && <Timer ctx={ctx} until={until} of="lock" />;
}
