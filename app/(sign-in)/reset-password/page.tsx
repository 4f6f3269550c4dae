import { EmailField, NewPasswordField } from "@/components/forms/credential-fields";
import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { routes } from "@/lib/platform/routes";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { chooseNewPassword } from "./actions";

export default function ResetPasswordPage(): ReactNode {
  const t = useTranslator();
  const ifDead = {
    advice: t("reset-password.if-dead"),
    href: routes.forgotPassword,
    label: t("common.get-a-new-link"),
  };
  return (
    <LinkScreen
      purpose="reset-password"
      title={t("common.choose-new-password")}
      action={chooseNewPassword}
      ifDead={ifDead}
    >
      {({ email }) => (
        <>
          <EmailField defaultValue={email} readOnly />
          <NewPasswordField label={t("common.new-password")} autoFocus />
          <Submit>{t("reset-password.confirm")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
