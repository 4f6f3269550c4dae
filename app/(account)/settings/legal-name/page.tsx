import { Field } from "@/components/forms/fields";
import { Submit } from "@/components/forms/form";
import { translator } from "@/lib/web/language/language";
import { requireSession } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { saveLegalName } from "../actions";
import { SettingScreen } from "../setting-screen";

export default async function LegalNamePage(): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const { legalName } = await ctx.db.user.findUniqueOrThrow({ where: { id: session.user.id } });
  const t = await translator();
  const lead = t("legal-name.lead");
  return (
    <SettingScreen title={t("legal-name.title")} lead={lead} action={saveLegalName}>
      <Field
        name="name"
        label={t("legal-name.label")}
        autoComplete="name"
        required={false}
        defaultValue={legalName ?? ""}
        hint={t("legal-name.hint")}
        autoFocus
      />
      <Submit>{t("common.save")}</Submit>
    </SettingScreen>
  );
}
