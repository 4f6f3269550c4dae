import type { Context } from "@/lib/platform/context";
import { duration } from "@/lib/platform/language/phrase";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { TimeLeft } from "./countdown";

export function Timer({ ctx, until, of }: { ctx: Context; until: Date; of: "lock" | "wait" }): ReactNode {
  const t = useTranslator();
  const now = ctx.clock().getTime();
  return (
    <TimeLeft
      until={until.getTime()}
      renderedAt={now}
      then={of === "lock" ? "reload" : "refresh"}
      amount={t.text(duration(until.getTime() - now))}
      words={{ ...t.patterns(`${of}-timer`), ...t.patterns("timer") }}
    />
  );
}
