import { sharedPlatform } from "@/lib/platform/platform";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

/**
 * In the reader's zone, which their browser tells us by script. Without that it names the zone that it is in.
 * Where a sentence allows, `relative` gives a near time as "5 minutes ago".
 */
export function LocalTime({ time, relative }: { time: Date; relative?: boolean }): ReactNode {
  const t = useTranslator();

  const near = relative && t.near(time, sharedPlatform().clock());
  return (
    <time dateTime={time.toISOString()} title={near ? t.text(time) : undefined}>
      {near || t.text(time)}
    </time>
  );
}

export function LastUsed({ at }: { at: Date }): ReactNode {
  const t = useTranslator();
  return t.rich("common.last-used-when", { when: <LocalTime time={at} relative /> });
}
