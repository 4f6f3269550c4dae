import { Checkbox, TextArea } from "@/components/forms/fields";
import { NumberField } from "@/components/forms/number-fields";
import { LONGEST_KEY_DAYS } from "@/lib/teams/service-accounts/keys";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export function AllowlistField({ allowlist = [] }: { allowlist?: string[] }): ReactNode {
  const t = useTranslator();
  return (
    <TextArea
      name="allowlist"
      label={t("keys.allowed-addresses")}
      rows={2}
      dir="ltr"
      required={false}
      defaultValue={allowlist.join("\n")}
      hint={t("keys.allowlist-hint")}
    />
  );
}

export function KeyTermsFields(): ReactNode {
  const t = useTranslator();
  return (
    <>
      <Checkbox name="write" label={t("keys.may-write")} />
      <NumberField name="lifetimeDays" label={t("keys.lifetime")} min={1} max={LONGEST_KEY_DAYS} defaultValue={90} />
    </>
  );
}
