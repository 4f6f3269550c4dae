import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { confirmAddress } from "../actions";

export default function ConfirmEmailPage(): ReactNode {
  const t = useTranslator();
  const ifDead = {
    advice: t("confirm-email.if-dead"),
  };
  return (
    <LinkScreen purpose="change-email" title={t("confirm-email.title")} action={confirmAddress} ifDead={ifDead}>
      {({ email, account }) => (
        <>
          <p>{t.rich("confirm-email.body", { account, email })}</p>
          <Submit>{t("confirm-email.use-this-address")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
