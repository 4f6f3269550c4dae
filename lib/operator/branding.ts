import { asOperator, type NotAnOperator } from "@/lib/accounts/permissions";
import { recordEvent } from "@/lib/platform/audit/events";
import { type LogoRefusal, readLogo } from "@/lib/platform/brand/logo";
import { parseAccent } from "@/lib/platform/brand/palette";
import { type Context } from "@/lib/platform/context";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { isOver, oneLine } from "@/lib/platform/text/typed";
import { randomUUID } from "node:crypto";

export const LONGEST_SUPPORT = 200;

export interface BrandingChange {
  /** Empty goes back to the usual one. */
  accent?: string;
  support?: string;
  /** Null removes it. */
  logo?: Uint8Array<ArrayBuffer> | null;
}

/** Changes what is given and keeps the rest, all or nothing. */
export async function setBranding(
  ctx: Context,
  change: BrandingChange,
): Promise<Outcome<LogoRefusal | "accent-unusable" | "support-too-long" | NotAnOperator>> {
  const accent = change.accent?.trim() && parseAccent(change.accent);
  if (change.accent?.trim() && !accent) return refused("accent-unusable");
  const support = change.support && oneLine(change.support);
  if (support && isOver(support, LONGEST_SUPPORT)) return refused("support-too-long");
  const read = change.logo && readLogo(change.logo);
  if (read && !read.ok) return read;

  const chosen = {
    ...(accent !== undefined && { accent: accent || null }),
    ...(support !== undefined && { support: support || null }),
  };
  const data = { ...chosen, logo: change.logo, version: randomUUID() };
  const outcome = await asOperator(ctx, async (tx) => {
    await tx.db.branding.upsert({ where: { id: 1 }, create: data, update: data });
    const logo = change.logo === undefined ? null : change.logo ? "set" : "removed";
    await recordEvent(tx, null, "site.branding-changed", { ...chosen, logo });
    return accepted();
  });
  await ctx.brand.reload();
  return outcome;
}
