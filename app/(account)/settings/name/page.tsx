import { saveName } from "@/app/(account)/settings/actions";
import { SettingScreen } from "@/app/(account)/settings/setting-screen";
import { NameField } from "@/components/forms/credential-fields";
import { Submit } from "@/components/forms/form";
import { translator } from "@/lib/web/language/language";
import { requireSession } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";

export default async function NamePage(): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const { name } = await ctx.db.user.findUniqueOrThrow({ where: { id: session.user.id } });
  const t = await translator();
  return (
    <SettingScreen title={t("common.your-name")} lead={t("change-name.lead")} action={saveName}>
      <NameField required={false} defaultValue={name ?? ""} hint={t("change-name.hint")} autoFocus />
      <Submit>{t("common.save")}</Submit>
    </SettingScreen>
  );
}
