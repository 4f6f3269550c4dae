import { EmailField, PasswordField } from "@/components/credential-fields";
import { Form, Submit } from "@/components/form";
import { Screen } from "@/components/screen";
import { routes } from "@/lib/platform/routes";
import { requestedNext } from "@/lib/web/request";
import { nextStep, optionalSession } from "@/lib/web/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { signIn } from "./actions";

export default async function LoginPage(): Promise<ReactNode> {
  const session = await optionalSession();
  if (session && session.standing !== "pending") redirect(nextStep(session, await requestedNext()));

  return (
    <Screen title="Sign in">
      <Form action={signIn}>
        <EmailField autoFocus />
        <PasswordField />
        <Submit>Sign in</Submit>
      </Form>
      <p className="divided">
        New here? <a href={routes.signUp}>Create an account</a>
      </p>
    </Screen>
  );
}
