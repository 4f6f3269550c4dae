import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

/** Days up to today, on a drawing of 100 by 100. That stretches to any width, so its labels are outside it. */
export function ChartFrame({
  scale,
  from,
  label,
  children,
}: {
  scale: string[];
  from: Date | undefined;
  label: string;
  children: ReactNode;
}): ReactNode {
  const t = useTranslator();
  return (
    <figure className="chart" dir="ltr">
      <div className="scale" aria-hidden>
        {scale.map((mark) => (
          <span key={mark}>{mark}</span>
        ))}
      </div>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label={label}>
        <path className="grid" d="M0 0H100M0 50H100M0 100H100" />
        {children}
      </svg>
      <figcaption className="row spread">
        <bdi>{from && t.day(from)}</bdi>
        <span>{t("rollout.today")}</span>
      </figcaption>
    </figure>
  );
}
