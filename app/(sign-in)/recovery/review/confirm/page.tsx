import { confirmContact } from "@/app/(sign-in)/recovery/actions";
import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export default function ConfirmReviewPage(): ReactNode {
  const t = useTranslator();
  const ifDead = {
    advice: t("confirm-review.if-dead"),
  };
  return (
    <LinkScreen purpose="confirm-review" title={t("confirm-review.title")} action={confirmContact} ifDead={ifDead}>
      {({ email, account }) => (
        <>
          <p>{t.rich("confirm-review.body", { account, email })}</p>
          <Submit>{t("common.confirm-address")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
