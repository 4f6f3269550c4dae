import { EmailField, NameField, NewPasswordField } from "@/components/forms/credential-fields";
import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { commandLine } from "@/lib/platform/config/how-to-run";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { createFirstOperator } from "./actions";

export default function WelcomePage(): ReactNode {
  const t = useTranslator();
  const ifDead = {
    advice: t("welcome.if-dead", { command: commandLine("operators add") }),
  };
  return (
    <LinkScreen
      purpose="first-operator"
      title={t("welcome.title")}
      lead={t("welcome.lead")}
      action={createFirstOperator}
      ifDead={ifDead}
    >
      {() => (
        <>
          <NameField autoFocus />
          <EmailField hint={t("welcome.email-hint")} />
          <NewPasswordField />
          <Submit>{t("common.create-account")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
