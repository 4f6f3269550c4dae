import type { Context, Transaction } from "@/lib/platform/context";
import type { App } from "@/lib/platform/generated/client";
import { sealJson } from "@/lib/platform/keys/keyring";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { parseAllowlist } from "@/lib/teams/service-accounts/allowlist";
import { randomBytes } from "node:crypto";
import { speaksOidc } from "./oidc";

// What a RADIUS client has beyond any other app.

export interface RadiusForm {
  radiusAddresses?: string[];
  radiusAllowsUnsigned?: boolean;
  radiusGroups?: string;
}

export const GROUP_ATTRIBUTES = {
  "": "Class and Fortinet-Group-Name",
  class: "Class",
  fortinet: "Fortinet-Group-Name",
  "filter-id": "Filter-Id",
};

export function isRadius({ radiusAddresses = [] }: Pick<RadiusForm, "radiusAddresses">): boolean {
  return radiusAddresses.length > 0;
}

export function parseRadius(
  form: RadiusForm & Partial<Pick<App, "requiresPasskey" | "deviceFlow">> & Pick<App, "redirectUris">,
  groups: string[],
): Outcome<"radius-unusable", { settings: Pick<App, keyof RadiusForm> }> {
  const no = (item: string): Outcome<"radius-unusable", never> => refused("radius-unusable", { item });
  const { radiusAddresses = [], radiusAllowsUnsigned = false, radiusGroups = "" } = form;
  const ranges = parseAllowlist(radiusAddresses.join("\n"));
  if (!ranges.ok)
    return no(
      `Give a RADIUS client as up to 100 IP addresses or ranges, such as 10.0.0.1 or 10.0.0.0/24${ranges.item ? `, and not as “${ranges.item}”` : ""}.`,
    );
  if (!Object.hasOwn(GROUP_ATTRIBUTES, radiusGroups)) return no("Groups go in class, fortinet or filter-id.");
  if (isRadius(form)) {
    if (form.requiresPasskey) return no("RADIUS can't carry a passkey, so a RADIUS client can't require one.");
    if (speaksOidc(form))
      return no("A RADIUS client has a secret of its own. Register it apart from an app that uses OpenID Connect.");
    // An attribute holds 253 bytes, and a packet 4,096.
    if (
      groups.some((name) => name.includes(";") || Buffer.byteLength(name) > 240) ||
      Buffer.byteLength([...new Set(groups)].join()) > 1000
    )
      return no("For RADIUS, a group's name can have 240 bytes and no semicolon, and all of them 1,000 bytes.");
  }
  return accepted({
    settings: { radiusAddresses: ranges.allowlist, radiusAllowsUnsigned, radiusGroups: radiusGroups || null },
  });
}

/** The other app that has one of these very ranges. */
export async function radiusTwin(ctx: Context, ranges: string[], ownId?: string): Promise<string | undefined> {
  if (ranges.length === 0) return undefined;
  const [twin] = await ctx.db.$queryRaw<{ name: string }[]>`
    SELECT name FROM "App", unnest("radiusAddresses") own, unnest(${ranges}::text[]) given
    WHERE id <> ${ownId ?? ""} AND network(own::inet) = network(given::inet)`;
  return twin?.name;
}

/** 128 bits, in few enough characters for any device's field. */
export async function newRadiusSecret(
  tx: Transaction,
  appId: string,
  secret: string = randomBytes(16).toString("hex"),
): Promise<string> {
  const sealedSecret = sealJson(tx.keyring, secret, radiusSecretOwner(appId));
  await tx.db.radiusSecret.upsert({ where: { appId }, create: { appId, sealedSecret }, update: { sealedSecret } });
  return secret;
}

export function radiusSecretOwner(appId: string): string {
  return `radius-secret:${appId}`;
}
