import type { Client, Context } from "@/lib/platform/context";
import { contextFor } from "@/lib/platform/context";
import type { Platform } from "@/lib/platform/platform";
import { stampHeaders } from "./stamp-headers";

/** The context of a request that the listener has stamped. */
export function stampedContext(
  platform: Platform,
  header: (name: string) => unknown,
  client: Partial<Client> = {},
): Context {
  const text = (name: string): string | null => String(header(name) ?? "") || null;
  return contextFor(
    { ...platform, log: platform.log.child({ requestId: text(stampHeaders.requestId) }) },
    { address: text(stampHeaders.address), userAgent: text("user-agent"), ...client },
  );
}
