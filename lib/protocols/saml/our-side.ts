import { findRecord, saveRecord } from "@/lib/apps/records";
import { presetOf } from "@/lib/apps/saml/presets";
import { nameIdWords, pemOf } from "@/lib/apps/saml/settings";
import { DAY, SECOND } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import type { Context } from "@/lib/platform/context";
import type { App, SamlKey } from "@/lib/platform/generated/client";
import { routes, withQuery } from "@/lib/platform/routes";
import { formatUtc } from "@/lib/platform/text/format";
import { X509Certificate } from "node:crypto";
import { samlKeys } from "./keys";

export function ourEntityId({ APP_URL }: Config): string {
  return APP_URL + routes.saml("metadata");
}

interface OurSide {
  /** By label. */
  values: Record<string, string>;
  advice: string[];
  lastSent?: { at: Date; xml: string };
}

/** What the operator gives the other side, for the console and the command. */
export async function toGiveSamlApp(ctx: Context, app: App): Promise<OurSide> {
  const [own, newest] = await samlKeys(ctx, app);
  const { APP_URL } = ctx.config;
  const about = ({ certificate }: SamlKey, which: string): Record<string, string> => {
    const { fingerprint, fingerprint256 } = new X509Certificate(pemOf(certificate));
    const facts = {
      Certificate: pemOf(certificate),
      "SHA-256 fingerprint": fingerprint256,
      "SHA-1 fingerprint": fingerprint,
    };
    return Object.fromEntries(Object.entries(facts).map(([label, value]) => [label + which, value]));
  };
  const { title, note } = presetOf(app);
  const sent = await findRecord(ctx, "SamlSent", app.id);
  return {
    values: {
      "Metadata address": withQuery(ourEntityId(ctx.config), { app: app.id }),
      "Entity id": ourEntityId(ctx.config),
      "Sign-in address": APP_URL + routes.saml("sso"),
      "Logout address": APP_URL + routes.saml("slo"),
      ...about(own, ""),
      ...(app.samlKeyId &&
        newest && {
          "Metadata with the new key first": withQuery(ourEntityId(ctx.config), { app: "new" }),
          ...about(newest, " of the new key"),
        }),
    },
    advice: [
      nameIdWords(app),
      `The certificate is good until ${formatUtc(own.expiresAt)}.`,
      ...(app.samlKeyId ? ["The app is on an old key. Give it the new certificate, and then move it."] : []),
      ...(app.samlPreset ? [`The preset has not been run against ${title}. Check it against its documentation.`] : []),
      ...(note ? [note] : []),
    ],
    // A line to a tag is easier to read. No text holds a bracket, so none is changed.
    lastSent: sent && { at: new Date(Number(sent.at)), xml: String(sent.xml).replaceAll("><", ">\n<") },
  };
}

/** `xml` is not yet signed, so it lets nobody in. */
export function keepLastSent(ctx: Context, app: App, xml: string): Promise<void> {
  return saveRecord(ctx, "SamlSent", app.id, { at: ctx.clock().getTime(), xml }, (7 * DAY) / SECOND);
}
