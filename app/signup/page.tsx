import { EmailField } from "@/components/credential-fields";
import { Form, Submit } from "@/components/form";
import { Screen } from "@/components/screen";
import { routes } from "@/lib/platform/routes";
import type { ReactNode } from "react";
import { sendSignUpLink } from "./actions";

export default function SignUpPage(): ReactNode {
  return (
    <Screen title="Create an account" lead="We'll mail you a link. You choose your password when you open it.">
      <Form action={sendSignUpLink}>
        <EmailField autoFocus />
        <Submit>Send the link</Submit>
      </Form>
      <p className="divided">
        Already have an account? <a href={routes.login}>Sign in</a>
      </p>
    </Screen>
  );
}
