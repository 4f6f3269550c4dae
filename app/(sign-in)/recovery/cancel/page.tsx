import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { cancelFromLink } from "../actions";

export default function CancelRecoveryPage(): ReactNode {
  const t = useTranslator();
  const ifDead = {
    advice: t("cancel-recovery.if-dead"),
  };
  return (
    <LinkScreen purpose="cancel-recovery" title={t("common.cancel-recovery")} action={cancelFromLink} ifDead={ifDead}>
      {({ email }) => (
        <>
          <p>{t.rich("cancel-recovery.body", { email })}</p>
          <Submit>{t("common.cancel-recovery")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
