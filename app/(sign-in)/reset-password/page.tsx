import { EmailField, NewPasswordField } from "@/components/credential-fields";
import { Submit } from "@/components/form";
import { LinkScreen } from "@/components/link-screen";
import { routes } from "@/lib/platform/routes";
import type { ReactNode } from "react";
import { chooseNewPassword } from "./actions";

export default function ResetPasswordPage(): ReactNode {
  const ifDead = {
    advice: "Your password has not been changed by opening it.",
    href: routes.forgotPassword,
    label: "Get a new link",
  };
  return (
    <LinkScreen purpose="reset-password" title="Choose a new password" action={chooseNewPassword} ifDead={ifDead}>
      {({ email }) => (
        <>
          <EmailField defaultValue={email} readOnly />
          <NewPasswordField label="New password" autoFocus />
          <Submit>Reset password and sign out everywhere</Submit>
        </>
      )}
    </LinkScreen>
  );
}
