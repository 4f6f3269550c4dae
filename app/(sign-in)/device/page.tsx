import { Field } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Screen } from "@/components/frame/screen";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import { requireSession } from "@/lib/web/session/session-guards";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { lookUpUserCode } from "./actions";

export default async function UserCodePage(): Promise<ReactNode> {
  const { ctx } = await requireSession();
  if ((await ctx.db.app.count({ where: { deviceFlow: true } })) === 0) notFound();
  const t = await translator();
  return (
    <Screen title={t("device-flow.title")} icon="apps" lead={t("device-flow.lead")}>
      <Form action={lookUpUserCode}>
        <Field
          name="user_code"
          label={t("device-flow.code")}
          hint={t("device-flow.hint")}
          defaultValue={(await queryParameter("user_code"))?.slice(0, 12)}
          className="backup-code"
          dir="ltr"
          autoComplete="off"
          autoCapitalize="characters"
          spellCheck={false}
          autoFocus
        />
        <Submit>{t("common.continue")}</Submit>
      </Form>
    </Screen>
  );
}
