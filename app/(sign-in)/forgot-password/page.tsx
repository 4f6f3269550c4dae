import { EmailField } from "@/components/credential-fields";
import { Form, Submit } from "@/components/form";
import { Screen } from "@/components/screen";
import { routes } from "@/lib/platform/routes";
import type { ReactNode } from "react";
import { sendResetLink } from "./actions";

export default function ForgotPasswordPage(): ReactNode {
  return (
    <Screen
      title="Reset your password"
      lead="We'll mail you a link. If your account has a second factor, you will still need that to sign in."
    >
      <Form action={sendResetLink}>
        <EmailField autoFocus />
        <Submit>Send the link</Submit>
      </Form>
      <p className="divided">
        <a href={routes.login}>Back to sign-in</a>
      </p>
    </Screen>
  );
}
