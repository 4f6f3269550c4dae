import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { startRecovery } from "../actions";

export default function StartRecoveryPage(): ReactNode {
  const t = useTranslator();
  const ifDead = {
    advice: t("start-recovery.if-dead"),
  };
  return (
    <LinkScreen purpose="start-recovery" title={t("start-recovery.title")} action={startRecovery} ifDead={ifDead}>
      {({ email }) => (
        <>
          <p>{t.rich("start-recovery.body", { email })}</p>
          <Submit>{t("start-recovery.start-the-wait")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
