import { PasswordField } from "@/components/forms/credential-fields";
import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { routes } from "@/lib/platform/routes";
import { askedHere } from "@/lib/sign-in/password/unconfirmed-address";
import { translator } from "@/lib/web/language/language";
import { onward, queryParameter, requestContext } from "@/lib/web/request/request";
import type { ReactNode } from "react";
import { verifyAddress } from "../actions";

export default async function VerifyEmailPage(): Promise<ReactNode> {
  const [ctx, mark] = [await requestContext(), await queryParameter("browser")];
  const t = await translator();
  const forgot = await onward(routes.forgotPassword);
  const ifDead = { advice: t("verify-email.if-dead") };
  return (
    <LinkScreen purpose="confirm-email" title={t("common.confirm-your-address")} action={verifyAddress} ifDead={ifDead}>
      {({ email, userId }) => (
        <>
          <p>{t.rich("verify-email.body", { email })}</p>
          {askedHere(ctx, userId ?? "", mark) ? (
            <input type="hidden" name="mark" value={mark} />
          ) : (
            <PasswordField hint={t.rich("verify-email.password-hint", { link: forgot })} />
          )}
          <Submit>{t("common.confirm-address")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
