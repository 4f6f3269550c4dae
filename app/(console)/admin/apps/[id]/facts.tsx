import { LocalTime } from "@/components/display/local-time";
import { Section } from "@/components/display/section";
import { Facts } from "@/components/lists/items";
import { findApp } from "@/lib/apps/apps";
import { speaksOidc } from "@/lib/apps/oidc";
import { isRadius } from "@/lib/apps/radius";
import type { ReactNode } from "react";

/** For an auditor. A claim's value may be a secret, so it has only their names. */
export function AppFacts({ app }: { app: NonNullable<Awaited<ReturnType<typeof findApp>>> }): ReactNode {
  const lines = (texts: string[]): string => texts.join("\n") || "None";
  return (
    <Section title="Settings">
      <Facts
        facts={{
          "Signs in by": [
            app.proxyOrigin && `A proxy, at ${app.proxyOrigin}`,
            speaksOidc(app) && "OpenID Connect",
            isRadius(app) && `RADIUS, from ${app.radiusAddresses.join(" ")}`,
            app.samlEntityId && `SAML, as ${app.samlEntityId}, at ${app.samlAcs.join(" ")}`,
          ]
            .filter(Boolean)
            .join("\n"),
          "Client id": app.id,
          "Needs a second factor": app.requiresPasskey ? "A passkey" : app.requiresFactor ? "Yes" : "No",
          ...(app.proxyOrigin && {
            "Open paths": lines(app.publicPaths),
            "Personal tokens": app.personalTokens ? "Yes" : "No",
          }),
          ...(speaksOidc(app) && {
            "Returns to": lines(app.redirectUris),
            "Offline access": app.offline ? "Yes" : "No",
            "Device flow": app.deviceFlow ? "Yes" : "No",
            APIs: lines(app.resources),
          }),
          Groups: lines(app.groups.map(({ name, team }) => `${name}: ${team.name}`)),
          Claims: lines(app.claims.map(({ name }) => name)),
          Registered: <LocalTime time={app.createdAt} />,
        }}
      />
    </Section>
  );
}
