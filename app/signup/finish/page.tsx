import { EmailField, NewPasswordField } from "@/components/credential-fields";
import { DeadLink } from "@/components/dead-link";
import { Form, Submit } from "@/components/form";
import { Screen } from "@/components/screen";
import { routes } from "@/lib/platform/routes";
import { openedLink } from "@/lib/web/mailed-link";
import type { ReactNode } from "react";
import { createAccount } from "../actions";

export default async function FinishSignUpPage(): Promise<ReactNode> {
  const { token, link } = await openedLink("sign-up");
  if (!link) return <DeadLink href={routes.signUp} label="Get a new link" />;

  return (
    <Screen title="Choose a password" lead="This is the last step in creating your account.">
      <Form action={createAccount} hidden={{ token }}>
        <EmailField defaultValue={link.email} readOnly />
        <NewPasswordField autoFocus />
        <Submit>Create account</Submit>
      </Form>
    </Screen>
  );
}
