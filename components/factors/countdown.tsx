"use client";

import { fill, fillText } from "@/components/display/fill";
import { HOUR, SECOND } from "@/lib/platform/clock";
import type { Patterns } from "@/lib/platform/language/translator";
import { inOneUnit } from "@/lib/platform/text/format";
import { useRouter } from "next/navigation";
import { useEffect, useState, type ReactNode } from "react";

const PERIOD_SECONDS = 30;

/** How long the current code lasts, by the server's clock: the browser's own may be as wrong as the phone's. */
export function Countdown({ renderedAt, words }: { renderedAt: number; words: Patterns<"countdown"> }): ReactNode {
  const serverTime = useServerTime(renderedAt);
  const elapsed = Math.floor((serverTime ?? renderedAt) / 1000) % PERIOD_SECONDS;
  const left = PERIOD_SECONDS - elapsed;
  const ticking = serverTime !== undefined;
  // Set through the DOM, which the content security policy allows. styles/countdown.css covers the time before.
  const drive = (element: HTMLElement | null): void => element?.style.setProperty("--seconds-left", String(left));

  return (
    <span
      role="timer"
      className="countdown"
      {...(ticking ? { ref: drive } : { "data-tens": Math.floor(elapsed / 10), "data-units": elapsed % 10 })}
    >
      <span>{fill(words.code, { seconds: <span className="seconds">{ticking && left}</span> })}</span>
    </span>
  );
}

interface TimeLeftProps {
  until: number;
  renderedAt: number;
  /** The time left as the server put it. */
  amount: string;
  /** Once the time is up. A form would go on showing its last answer after a mere refresh. */
  then: "refresh" | "reload";
  words: Patterns<"lock-timer"> & Patterns<"timer">;
}

/** How long a lock or a wait still lasts. With JavaScript it counts down. */
export function TimeLeft({ until, renderedAt, amount, then, words }: TimeLeftProps): ReactNode {
  const now = useServerTime(renderedAt);
  const leftMs = until - (now ?? renderedAt);
  const router = useRouter();
  const justOver = renderedAt < until && leftMs <= -SECOND;
  useEffect(() => {
    if (justOver && then === "reload") location.reload();
    else if (justOver) router.refresh();
  }, [justOver, then, router]);
  // The server's words are kept while they are true, since they are in the case that the sentence needs.
  const stillTrue = leftMs >= HOUR && inOneUnit(leftMs).count === inOneUnit(until - renderedAt).count;
  const shown = now === undefined || stillTrue ? amount : inWords(leftMs, words.ticking);
  return (
    <p role="timer" className="time-left">
      {leftMs > 0 ? fill(words.left, { amount: <strong className="headline">{shown}</strong> }) : words.over}
    </p>
  );
}

function inWords(milliseconds: number, ticking: string): string {
  const seconds = Math.ceil(milliseconds / SECOND);
  if (milliseconds < HOUR) return fillText(ticking, { minutes: Math.floor(seconds / 60), seconds: seconds % 60 });
  const { count, unit } = inOneUnit(milliseconds);
  return count.toLocaleString(document.documentElement.lang, {
    style: "unit",
    unit,
    unitDisplay: "long",
    numberingSystem: "latn",
  });
}

function useServerTime(renderedAt: number): number | undefined {
  const [time, setTime] = useState<number>();

  useEffect(() => {
    let offset = renderedAt - Date.now();
    // `renderedAt` is late by however long the page took to load, so ask again, and after the device has slept.
    async function synchronise(): Promise<void> {
      if (document.hidden) return;
      const askedAt = Date.now();
      const answer: { now: number } | undefined = await fetch("/api/time")
        .then((response) => (response.ok ? response.json() : undefined))
        .catch(() => undefined);
      if (answer) offset = answer.now - (askedAt + Date.now()) / 2;
    }

    void synchronise();
    document.addEventListener("visibilitychange", synchronise);
    const timer = setInterval(() => setTime(Math.floor((Date.now() + offset) / 1000) * 1000), 200);
    return () => {
      document.removeEventListener("visibilitychange", synchronise);
      clearInterval(timer);
    };
  }, [renderedAt]);

  return time;
}
