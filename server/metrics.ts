import type { Platform } from "@/lib/platform/platform";
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";

export interface Metrics {
  countAttempt(kind: string, outcome: string): void;
  timeRequest(labels: Record<"method" | "route" | "status", string>, seconds: number): void;
  render(): Promise<string>;
}

export function createMetrics({ prisma, hashing, flood }: Platform): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });

  const gauge = (name: string, help: string, read: () => number | Promise<number>): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      async collect() {
        this.set(await read());
      },
    });
  gauge("sallyport_mail_waiting", "Mail not yet sent, across all instances", () =>
    prisma.queuedMail.count().catch(() => NaN),
  );
  gauge("sallyport_hashes_waiting", "Password checks waiting for their turn", hashing.waiting);
  gauge("sallyport_flood_store_down", "1 while Redis or Upstash does not answer", () => Number(flood.storeIsDown()));

  const attempts = new Counter({
    name: "sallyport_attempts_total",
    help: "Passwords and second factors tried",
    labelNames: ["kind", "outcome"],
    registers,
  });
  const requests = new Histogram({
    name: "sallyport_request_seconds",
    help: "Time taken to answer",
    labelNames: ["method", "route", "status"],
    registers,
  });
  return {
    countAttempt: (kind, outcome) => attempts.inc({ kind, outcome }),
    timeRequest: (labels, seconds) => requests.observe(labels, seconds),
    render: () => registry.metrics(),
  };
}
