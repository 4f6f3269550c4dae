import { moveSamlApp } from "@/app/(console)/admin/apps/actions";
import { Fold } from "@/app/(console)/admin/fold";
import { LocalTime } from "@/components/display/local-time";
import { Section } from "@/components/display/section";
import { Confirm } from "@/components/forms/confirm";
import { Copyable } from "@/components/forms/secret-panel";
import type { Context } from "@/lib/platform/context";
import type { App } from "@/lib/platform/generated/client";
import { english } from "@/lib/platform/language/translator";
import { toGiveSamlApp } from "@/lib/protocols/saml/our-side";
import type { ReactNode } from "react";

export async function SamlSection({ ctx, app }: { ctx: Context; app: App }): Promise<ReactNode> {
  const { values, advice, lastSent } = await toGiveSamlApp(ctx, app);
  const words = english.patterns("copy");
  return (
    <Section
      title="Connect it by SAML"
      aside={
        <a href={values["Metadata address"]} download="metadata.xml">
          Download our metadata
        </a>
      }
    >
      <p>Give the app our metadata, or whichever of these it asks for. {advice.join(" ")}</p>
      {Object.entries(values).map(([label, value]) => (
        <Copyable key={label} words={words} label={label} value={value} />
      ))}
      {app.samlKeyId && (
        <Confirm
          action={moveSamlApp}
          hidden={{ app: app.id }}
          label="Move to the new key"
          confirm="Sign with the new key"
        >
          Nobody can sign in to {app.name} unless it has the new certificate.
        </Confirm>
      )}
      {lastSent && (
        <Fold label="What was last sent to it">
          <p className="muted">
            Sent <LocalTime time={lastSent.at} relative />, and shown without its signatures.
          </p>
          <Copyable words={words} label="Response" value={lastSent.xml} />
        </Fold>
      )}
    </Section>
  );
}
