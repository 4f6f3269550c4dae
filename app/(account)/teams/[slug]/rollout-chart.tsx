import { ChartFrame } from "@/components/display/chart-frame";
import { DAY } from "@/lib/platform/clock";
import type { RolloutPoint } from "@/lib/teams/rollout/history";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

/** The share enrolled, day by day.  */
export function RolloutChart({ points }: { points: RolloutPoint[] }): ReactNode {
  const t = useTranslator();
  const [first, last] = [points.at(0), points.at(-1)];
  if (!first || !last) return null;
  const share = ({ enrolled, members }: RolloutPoint): number => Math.floor((100 * enrolled) / members);
  const start = Math.min(first.day.getTime(), last.day.getTime() - 7 * DAY);
  const x = ({ day }: RolloutPoint): string =>
    ((100 * (day.getTime() - start)) / (last.day.getTime() - start)).toFixed(1);
  const line = points.map((point) => `${x(point)} ${100 - share(point)}`).join("L");
  return (
    <ChartFrame
      scale={[100, 50, 0].map(t.percent)}
      from={new Date(start)}
      label={t("rollout.chart", {
        first: t.percent(share(first)),
        day: t.day(first.day),
        last: t.percent(share(last)),
      })}
    >
      <path className="area" d={`M${x(first)} 100L${line}V100Z`} />
      <path d={`M${line}`} />
      <path className="today" d={`M100 ${100 - share(last)}h0`} />
    </ChartFrame>
  );
}
