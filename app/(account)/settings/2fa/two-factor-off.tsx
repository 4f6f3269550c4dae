import { ButtonLink } from "@/components/display/button-link";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { routes } from "@/lib/platform/routes";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { AddPasskey } from "./add-passkey";

export function TwoFactorOff(): ReactNode {
  const t = useTranslator();
  return (
    <Section title={t("common.two-factor-sign-in")} aside={<Badge tone="warning">{t("security.off")}</Badge>}>
      <p>{t("security.about-off")}</p>
      <div className="row">
        <ButtonLink href={routes.setup} icon="phone" primary>
          {t("common.set-up-two-factor")}
        </ButtonLink>
        <AddPasskey />
      </div>
    </Section>
  );
}
