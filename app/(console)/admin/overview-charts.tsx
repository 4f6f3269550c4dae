import { ChartFrame } from "@/components/display/chart-frame";
import { Section } from "@/components/display/section";
import type { FactorShare } from "@/lib/operator/overview";
import { DAYS_SHOWN } from "@/lib/platform/audit/sign-in-days";
import type { SignInDay } from "@/lib/platform/generated/client";
import { english } from "@/lib/platform/language/translator";
import { routes, withQuery } from "@/lib/platform/routes";
import { plural } from "@/lib/platform/text/format";
import type { ReactNode } from "react";

const KINDS: Record<keyof FactorShare, string> = {
  both: "Passkey and authenticator app",
  passkey: "Passkey only",
  app: "Authenticator app only",
  none: "No second factor",
};

export function EnrolledShare({ share }: { share: FactorShare }): ReactNode {
  const kinds = Object.keys(KINDS) as (keyof FactorShare)[];
  const sum = (some: typeof kinds): number => some.reduce((total, kind) => total + share[kind], 0);
  const all = sum(kinds);
  const percent = (count: number): string => `${Math.floor((100 * count) / all)}%`;
  return (
    <Section
      title="Enrolled"
      aside={<a href={withQuery(routes.adminUsers, { status: "not-enrolled" })}>See who is not</a>}
    >
      <p>
        <strong className="headline">{percent(all - share.none)}</strong> {(all - share.none).toLocaleString("en")} of{" "}
        {plural(all, "account")}
      </p>
      <svg className="share" viewBox={`0 0 ${all} 1`} preserveAspectRatio="none" aria-hidden>
        {kinds.map((kind, index) => (
          <rect key={kind} data-series={kind} x={sum(kinds.slice(0, index))} width={share[kind]} height={1} />
        ))}
      </svg>
      <ul className="legend">
        {kinds.map((kind) => (
          <li key={kind} data-series={kind}>
            {KINDS[kind]}{" "}
            <strong>
              {share[kind].toLocaleString("en")} · {percent(share[kind])}
            </strong>
          </li>
        ))}
      </ul>
    </Section>
  );
}

const SERIES = { signIns: "Sign-ins", refusals: "Refused passwords and codes" };

export function SignInChart({ days }: { days: SignInDay[] }): ReactNode {
  const series = Object.keys(SERIES) as (keyof typeof SERIES)[];
  const most = Math.max(2, ...days.map(({ signIns, refusals }) => signIns + refusals));
  const top = most + (most % 2);
  return (
    <Section title="Sign-ins" aside={<span className="muted small">Last {DAYS_SHOWN} days, in UTC</span>}>
      <ChartFrame
        scale={[top, top / 2, 0].map((count) => count.toLocaleString("en"))}
        from={days[0]?.day}
        label="Sign-ins and refusals, day by day"
      >
        {days.map(({ day, signIns, refusals }, index) => {
          const [x, width] = [(100 * (index + 0.15)) / days.length, 70 / days.length];
          const [lower, upper] = [(100 * signIns) / top, (100 * refusals) / top];
          return (
            <g key={index}>
              <title>{`${english.day(day)}: ${plural(signIns, "sign-in")}, ${plural(refusals, "refusal")}`}</title>
              <rect data-series="signIns" x={x} width={width} y={100 - lower} height={lower} />
              <rect data-series="refusals" x={x} width={width} y={100 - lower - upper} height={upper} />
            </g>
          );
        })}
      </ChartFrame>
      <ul className="legend">
        {series.map((name) => (
          <li key={name} data-series={name}>
            {SERIES[name]} <strong>{days.reduce((sum, day) => sum + day[name], 0).toLocaleString("en")}</strong>
          </li>
        ))}
      </ul>
    </Section>
  );
}
