import { radiusSecretOwner } from "@/lib/apps/radius";
import type { Context } from "@/lib/platform/context";
import type { App } from "@/lib/platform/generated/client";
import { openJson } from "@/lib/platform/keys/keyring";
import ipaddr from "ipaddr.js";
import { setTimeout as sleep } from "node:timers/promises";

export interface RadiusClient {
  app: App;
  secret: string;
  ranges: ReturnType<typeof ipaddr.parseCIDR>[];
}

const PAUSE_MS = 20;

/**
 * Gives what reads the clients. Nothing is cached: each packet waits for a reading that begins after it came. But those
 * that come together share one, so a flood costs the database 50 statements a second at most.
 */
export function clientReader(ctx: Context): () => Promise<RadiusClient[]> {
  let next: Promise<RadiusClient[]> | undefined;
  let rested: Promise<unknown> = Promise.resolve();
  async function read(): Promise<RadiusClient[]> {
    const rows = await ctx.db.radiusSecret.findMany({
      where: { app: { radiusAddresses: { isEmpty: false } } },
      include: { app: true },
    });
    return rows.map(({ app, sealedSecret }) => ({
      app,
      secret: openJson<string>(ctx.keyring, sealedSecret, radiusSecretOwner(app.id)),
      ranges: app.radiusAddresses.map((range) => ipaddr.parseCIDR(range)),
    }));
  }
  return () =>
    (next ??= rested.then(() => {
      next = undefined;
      const reading = read();
      rested = reading.catch(() => undefined).then(() => sleep(PAUSE_MS));
      return reading;
    }));
}

/** By the narrowest range that holds the address. */
export function clientAt(clients: RadiusClient[], address: string): RadiusClient | undefined {
  const sender = ipaddr.process(address);
  let best: { client: RadiusClient; bits: number } | undefined;
  for (const client of clients)
    for (const [network, bits] of client.ranges)
      if (bits > (best?.bits ?? -1) && network.kind() === sender.kind() && sender.match(network, bits))
        best = { client, bits };
  return best?.client;
}
