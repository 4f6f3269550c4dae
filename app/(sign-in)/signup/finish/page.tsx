import { EmailField, NameField, NewPasswordField } from "@/components/forms/credential-fields";
import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { routes } from "@/lib/platform/routes";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { createAccount } from "../actions";

export default function FinishSignUpPage(): ReactNode {
  const t = useTranslator();
  const ifDead = {
    advice: t("finish-sign-up.if-dead"),
    href: routes.signUp,
    label: t("common.get-a-new-link"),
  };
  return (
    <LinkScreen purpose="sign-up" title={t("common.choose-password")} action={createAccount} ifDead={ifDead}>
      {({ email }) => (
        <>
          <EmailField defaultValue={email} readOnly />
          <NameField label={t("finish-sign-up.your-name-optional")} required={false} autoFocus />
          <NewPasswordField />
          <Submit>{t("common.create-account")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
