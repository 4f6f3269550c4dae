import { LONGEST_GRACE_DAYS } from "@/lib/policy/mandates/mandates";
import { useTranslator } from "@/lib/web/language/language";
import type { ComponentProps, ReactNode } from "react";
import { Field } from "./fields";

export function NumberField(field: ComponentProps<typeof Field>): ReactNode {
  return <Field type="number" inputMode="numeric" className="number" min={0} step={1} {...field} />;
}

export function GraceField(overrides: Partial<ComponentProps<typeof Field>>): ReactNode {
  const t = useTranslator();
  return (
    <NumberField name="graceDays" label={t("policy.grace-period-in-days")} max={LONGEST_GRACE_DAYS} {...overrides} />
  );
}
