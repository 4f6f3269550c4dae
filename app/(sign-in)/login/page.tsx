import { Notice } from "@/components/display/notice";
import { PasskeySignIn } from "@/components/factors/passkey-buttons";
import { ProviderButtons } from "@/components/factors/provider-buttons";
import { EmailField, PasswordField } from "@/components/forms/credential-fields";
import { Checkbox } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { KnownBrowserBanners } from "@/components/frame/banners";
import { OnwardWhenSignedIn } from "@/components/frame/onward";
import { Screen } from "@/components/frame/screen";
import { asksForPassword } from "@/lib/accounts/passwords/allowed";
import { describeActor } from "@/lib/platform/audit/origin";
import { routes, withQuery } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { sitePolicy } from "@/lib/policy/site";
import { requestedArrival } from "@/lib/web/forms/arrival";
import { carriesDraft } from "@/lib/web/forms/drafts";
import { translator } from "@/lib/web/language/language";
import { destinationRequest, invitationAt } from "@/lib/web/request/app-request";
import { homePath } from "@/lib/web/request/destination";
import { requestContext, requestedNext } from "@/lib/web/request/request";
import { nextStep, optionalSession, orUnavailable } from "@/lib/web/session/session-guards";
import { LEADS_TO_SIGN_IN } from "@/lib/web/wording/arrivals";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { continueWithProvider, signIn } from "./actions";

export default async function LoginPage(): Promise<ReactNode> {
  const session = await optionalSession();
  const next = await requestedNext();
  const arrival = await requestedArrival();
  if (session && session.standing !== "pending") {
    // A mailed link may end here in a browser that is signed in, and what it has to say must not get lost.
    const lost = arrival?.account && !(next && arrival.account === readable(session.user.email));
    redirect(nextStep(session, lost ? withQuery(homePath(), { notice: arrival.key }) : next));
  }

  const request = await destinationRequest();
  const invitation = await orUnavailable(invitationAt(await requestContext(), next));
  const email =
    invitation?.email ?? (arrival && LEADS_TO_SIGN_IN.includes(arrival.key) ? arrival.account : request?.loginHint);
  const t = await translator();
  const lead = request
    ? t.rich("common.to-continue-to-app", { app: request.app.name })
    : invitation?.team
      ? t.rich("login.to-join", { team: invitation.team.name, inviter: describeActor(invitation.invitedBy) })
      : carriesDraft(next) && t("login.draft-kept");
  const ctx = await requestContext();
  // This page is still drawn while the database is down.
  const { passwords: passwordsOn, staySignedIn } = await sitePolicy(ctx).catch(() => ({
    passwords: true,
    staySignedIn: 0,
  }));
  const asked = passwordsOn || (await asksForPassword(ctx));
  const beneath = asked && (
    <>
      <a href={withQuery(routes.forgotPassword, { next })}>{t("login.forgot-your-password")}</a>
      {passwordsOn && <a href={withQuery(routes.signUp, { next })}>{t("common.create-an-account")}</a>}
    </>
  );
  return (
    <Screen title={t("common.sign-in")} lead={lead} banners={<KnownBrowserBanners />} beneath={beneath}>
      {request?.unsentAt && <Notice tone="warning">{t("app-sign-in.unsent", { app: request.app.name })}</Notice>}
      {!asked && <ProviderButtons action={continueWithProvider} alone />}
      <Form action={signIn}>
        {asked && (
          <>
            <EmailField
              label={t("login.address-or-username")}
              autoComplete="username webauthn"
              defaultValue={email}
              autoFocus={!email}
            />
            <PasswordField autoFocus={Boolean(email)} />
          </>
        )}
        {staySignedIn > 0 && <Checkbox name="stay" label={t("login.stay", { days: staySignedIn })} />}
        <div className="stack tight">
          {asked && <Submit>{t("common.sign-in")}</Submit>}
          <PasskeySignIn words={t.patterns("passkey-prompt")} />
        </div>
      </Form>
      {asked && <ProviderButtons action={continueWithProvider} />}
      <OnwardWhenSignedIn />
    </Screen>
  );
}
