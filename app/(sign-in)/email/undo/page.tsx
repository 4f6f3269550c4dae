import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { undoAddress } from "../actions";

export default function UndoEmailPage(): ReactNode {
  const t = useTranslator();
  const ifDead = { advice: t("undo-email.if-dead") };
  return (
    <LinkScreen purpose="undo-email" title={t("undo-email.title")} action={undoAddress} ifDead={ifDead}>
      {({ email }) => (
        <>
          <p>{t.rich("undo-email.body", { email })}</p>
          <Submit>{t("undo-email.restore-this-address")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
