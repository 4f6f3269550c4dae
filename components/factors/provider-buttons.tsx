import { Form, Submit } from "@/components/forms/form";
import type { ExternalProvider } from "@/lib/platform/config/external-providers";
import { providerName, providersOn } from "@/lib/platform/config/external-providers";
import { sharedPlatform } from "@/lib/platform/platform";
import type { FormAction } from "@/lib/web/forms/forms";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

interface ProviderButtonsProps {
  action: FormAction;
  /** All that are turned on, unless given. */
  providers?: ExternalProvider[];
  verb?: "continue" | "confirm" | "link";
  /** Where they are the only way, and follow no other. */
  alone?: boolean;
  hidden?: Record<string, string>;
}

export function ProviderButtons({
  action,
  providers,
  verb = "continue",
  alone,
  hidden,
}: ProviderButtonsProps): ReactNode {
  const t = useTranslator();
  const { config } = sharedPlatform();
  const shown = providers ?? providersOn(config);
  if (shown.length === 0) return null;
  return (
    <Form action={action} hidden={hidden} className={verb === "link" ? "stack tight providers" : "stack tight"}>
      {!alone && verb !== "link" && <p className="or muted small">{t("providers.or")}</p>}
      {shown.map((id, index) => (
        <Submit key={id} choice={id} look={alone && index === 0 ? "primary" : "plain"}>
          {t(`providers.${verb}`, { provider: providerName(config, id) })}
        </Submit>
      ))}
    </Form>
  );
}
