"use client";

import { formatUtc } from "@/lib/platform/text/format";
import type { ReactNode } from "react";
import { useHydrated } from "./use-hydrated";

/** In the reader's zone. Without JavaScript that is unknown, so the time is given in UTC and says so. */
export function LocalTime({ time }: { time: Date | string }): ReactNode {
  const date = new Date(time);
  const text = useHydrated()
    ? date.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })
    : formatUtc(date);
  return <time dateTime={date.toISOString()}>{text}</time>;
}
