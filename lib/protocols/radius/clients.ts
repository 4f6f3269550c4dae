import { radiusSecretOwner } from "@/lib/apps/radius";
import type { Context } from "@/lib/platform/context";
import type { App } from "@/lib/platform/generated/client";
import { openJson } from "@/lib/platform/keys/keyring";
import { admits } from "@/lib/teams/service-accounts/allowlist";
import { setTimeout as sleep } from "node:timers/promises";

export interface RadiusClient {
  app: App;
  secret: string;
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
  const fitting = clients.flatMap((client) =>
    client.app.radiusAddresses
      .filter((range) => admits([range], address))
      .map((range) => ({ client, bits: Number(range.split("/")[1]) })),
  );
  return fitting.sort((a, b) => b.bits - a.bits)[0]?.client;
}
