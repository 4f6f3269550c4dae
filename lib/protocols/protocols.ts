import type { Context } from "@/lib/platform/context";
import type { Platform } from "@/lib/platform/platform";
import { oidc } from "./oidc/protocol";
import type { Mount, OpenRequest, Protocol } from "./protocol";
import { proxy } from "./proxy/protocol";
import { radius } from "./radius/protocol";
import { saml } from "./saml/protocol";

const PROTOCOLS: Protocol[] = [oidc, proxy, saml, radius];

export async function openRequest(ctx: Context, uid: string): Promise<OpenRequest | undefined> {
  for (const protocol of PROTOCOLS) {
    const request = await protocol.openRequest?.(ctx, uid);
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

export async function listenOnOwnPorts(platform: Platform): Promise<(() => Promise<void>)[]> {
  return Promise.all(PROTOCOLS.flatMap((protocol) => protocol.listen?.(platform) ?? []));
}
