import type { Demand } from "@/lib/apps/access";
import { findRecord, saveRecord } from "@/lib/apps/records";
import { HOUR, SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { newToken } from "@/lib/platform/keys/tokens";
import { z } from "zod";
import { asksForFactor } from "./context";

/** A request that has been checked, and can wait while its user signs in. One from our own end has no `id`. */
const samlRequest = z.object({
  kind: z.enum(["sign-in", "logout"]),
  appId: z.string(),
  id: z.string().optional(),
  relayState: z.string().optional(),
  askedAt: z.number(),
  acs: z.string().optional(),
  forceAuthn: z.boolean().optional(),
  isPassive: z.boolean().optional(),
  nameIdFormat: z.string().optional(),
  context: z.object({ classes: z.array(z.string()), comparison: z.string() }).optional(),
  sessionIndexes: z.array(z.string()).optional(),
  consumed: z.boolean().optional(),
});
export type SamlRequest = z.infer<typeof samlRequest>;

export async function holdRequest(ctx: Context, request: SamlRequest): Promise<string> {
  const uid = newToken();
  await saveRecord(ctx, "SamlRequest", uid, request, HOUR / SECOND);
  return uid;
}

/** Until it has been answered. */
export async function heldRequest(ctx: Context, uid: string): Promise<SamlRequest | undefined> {
  const held = samlRequest.safeParse(await findRecord(ctx, "SamlRequest", uid)).data;
  return held?.consumed ? undefined : held;
}

export function demandOf({ askedAt, forceAuthn, context }: SamlRequest): Demand {
  return { freshness: forceAuthn ? { askedAt, maxAgeSeconds: 0 } : undefined, factor: asksForFactor(context) };
}
