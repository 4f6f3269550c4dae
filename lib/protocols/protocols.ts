import type { Context } from "@/lib/platform/context";
import { oidc } from "./oidc/protocol";
import type { Mount, OpenRequest, Protocol } from "./protocol";
import { proxy } from "./proxy/protocol";

const PROTOCOLS: Protocol[] = [oidc, proxy];

export async function openRequest(ctx: Context, uid: string): Promise<OpenRequest | undefined> {
  for (const protocol of PROTOCOLS) {
    const request = await protocol.openRequest(ctx, uid);
    if (request) return request;
  }
  return undefined;
}

/** All of them as one. */
export function mountAll(mountOf: (protocol: Protocol) => Mount | undefined): Mount {
  const mounts = PROTOCOLS.flatMap((protocol) => mountOf(protocol) ?? []);
  return (request, response) =>
    mounts.reduce<Promise<void> | undefined>((taken, mount) => taken ?? mount(request, response), undefined);
}
