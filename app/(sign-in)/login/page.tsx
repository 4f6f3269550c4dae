import { KnownBrowserBanners } from "@/components/banners";
import { EmailField, PasswordField } from "@/components/credential-fields";
import { Form, Submit } from "@/components/form";
import { PasskeySignIn } from "@/components/passkey-buttons";
import { Screen } from "@/components/screen";
import { routes, withQuery } from "@/lib/platform/routes";
import { destinationApp } from "@/lib/web/app-request";
import { requestedArrival } from "@/lib/web/arrival";
import { carriesDraft } from "@/lib/web/drafts";
import { requestedNext } from "@/lib/web/request";
import { nextStep, optionalSession } from "@/lib/web/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { signIn } from "./actions";

export default async function LoginPage(): Promise<ReactNode> {
  const session = await optionalSession();
  const next = await requestedNext();
  if (session && session.standing !== "pending") {
    // A mailed link may end here in a browser that is signed in, and what it has to say must not get lost.
    const arrival = await requestedArrival();
    redirect(nextStep(session, arrival?.account ? withQuery(routes.dashboard, { notice: arrival.key }) : next));
  }

  const app = await destinationApp();
  return (
    <Screen
      title="Sign in"
      lead={
        app ? (
          <>
            To continue to <strong>{app}</strong>
          </>
        ) : (
          carriesDraft(next) && "What you entered is kept, and is not sent yet. You'll go straight back to it."
        )
      }
      banners={<KnownBrowserBanners />}
    >
      <Form action={signIn}>
        <EmailField autoComplete="username webauthn" autoFocus />
        <PasswordField />
        <Submit>Sign in</Submit>
        <PasskeySignIn />
      </Form>
      <div className="divided row spread">
        <a href={withQuery(routes.forgotPassword, { next })}>Forgot your password?</a>
        <a href={withQuery(routes.signUp, { next })}>Create an account</a>
      </div>
    </Screen>
  );
}
