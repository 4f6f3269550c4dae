import { DAY } from "@/lib/platform/clock";
import type { RolloutPoint } from "@/lib/teams/rollout/history";
import type { ReactNode } from "react";

/** The share enrolled, day by day. The drawing stretches to any width, so its labels are outside it. */
export function RolloutChart({ points }: { points: RolloutPoint[] }): ReactNode {
  const [first, last] = [points.at(0), points.at(-1)];
  if (!first || !last) return null;
  const share = ({ enrolled, members }: RolloutPoint): number => Math.floor((100 * enrolled) / members);
  const start = Math.min(first.day.getTime(), last.day.getTime() - 7 * DAY);
  const x = ({ day }: RolloutPoint): string =>
    ((100 * (day.getTime() - start)) / (last.day.getTime() - start)).toFixed(1);
  const line = points.map((point) => `${x(point)} ${100 - share(point)}`).join("L");
  const date = (time: number | Date): string =>
    new Date(time).toLocaleDateString("en", { month: "short", day: "numeric", timeZone: "UTC" });

  return (
    <figure className="chart">
      <div className="scale" aria-hidden>
        <span>100%</span>
        <span>50%</span>
        <span>0%</span>
      </div>
      <svg
        viewBox="0 0 100 100"
        preserveAspectRatio="none"
        role="img"
        aria-label={`Share enrolled: ${share(first)}% on ${date(first.day)}, ${share(last)}% today`}
      >
        <path className="grid" d="M0 0H100M0 50H100M0 100H100" />
        <path className="area" d={`M${x(first)} 100L${line}V100Z`} />
        <path d={`M${line}`} />
        <path className="today" d={`M100 ${100 - share(last)}h0`} />
      </svg>
      <figcaption className="row spread">
        <span>{date(start)}</span>
        <span>Today</span>
      </figcaption>
    </figure>
  );
}
