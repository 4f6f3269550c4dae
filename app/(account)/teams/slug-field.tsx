import { Field } from "@/components/forms/fields";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export function SlugField({ slug }: { slug?: string }): ReactNode {
  const t = useTranslator();
  const hint = slug ? t("team-settings.short-name-hint") : t("team-settings.short-name-hint-new");
  return (
    <Field
      name="slug"
      label={t("team-settings.short-name")}
      dir="ltr"
      required={Boolean(slug)}
      defaultValue={slug}
      autoComplete="off"
      autoCapitalize="none"
      spellCheck={false}
      hint={hint}
    />
  );
}
