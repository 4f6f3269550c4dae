import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { contestAddress } from "../actions";

export default function ContestEmailPage(): ReactNode {
  const t = useTranslator();
  const ifDead = {
    advice: t("contest-email.if-dead"),
  };
  return (
    <LinkScreen purpose="contest-email" title={t("contest-email.title")} action={contestAddress} ifDead={ifDead}>
      {({ email }) => (
        <>
          <p>{t.rich("contest-email.body", { email })}</p>
          <Submit>{t("contest-email.claim-the-account")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
