import { EmailField } from "@/components/forms/credential-fields";
import { Form, Submit } from "@/components/forms/form";
import { Screen } from "@/components/frame/screen";
import { addressJustMailed } from "@/lib/web/forms/arrival";
import { translator } from "@/lib/web/language/language";
import { requestedNext } from "@/lib/web/request/request";
import { loginPath } from "@/lib/web/wording/arrivals";
import type { ReactNode } from "react";
import { sendResetLink } from "./actions";

export default async function ForgotPasswordPage(): Promise<ReactNode> {
  const t = await translator();
  return (
    <Screen
      title={t("forgot-password.title")}
      lead={t("forgot-password.lead")}
      beneath={<a href={loginPath(undefined, await requestedNext())}>{t("forgot-password.back-to-sign-in")}</a>}
    >
      <Form action={sendResetLink}>
        <EmailField defaultValue={await addressJustMailed()} autoFocus />
        <Submit>{t("common.send-the-link")}</Submit>
      </Form>
    </Screen>
  );
}
