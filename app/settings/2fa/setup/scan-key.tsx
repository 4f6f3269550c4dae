import { AppDownloads } from "@/components/app-downloads";
import { AppScreen } from "@/components/app-screen";
import { CodeField } from "@/components/credential-fields";
import { MandateNotice } from "@/components/enrolment-banner";
import { Form, Submit } from "@/components/form";
import { KeyPanel } from "@/components/key-panel";
import { Steps } from "@/components/steps";
import { CODES_PER_SET } from "@/lib/backup-codes/sets";
import { offerKey } from "@/lib/security/enrolment";
import type { Guarded } from "@/lib/web/session-guards";
import { loginPath } from "@/lib/web/wording/arrivals";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { confirmCode, startOver } from "./actions";
import { SETUP_STEPS } from "./steps";

export async function ScanKey({ ctx, session }: Guarded): Promise<ReactNode> {
  const offer = await offerKey(ctx, session);
  if (!offer.ok) redirect(loginPath("session-ended"));

  const recovering = session.standing === "recovering";
  const replacing = session.enrolled && !recovering;
  return (
    <AppScreen
      layout="wide"
      title={session.enrolled ? "Replace your authenticator" : "Set up two-factor sign-in"}
      lead={
        session.enrolled &&
        (recovering
          ? "Your old factors and backup codes are deleted when you confirm the new one."
          : "Your present one keeps working until you confirm the new one.")
      }
      above={!replacing && <Steps names={SETUP_STEPS} current={0} />}
    >
      {session.standing === "must-enrol" && <MandateNotice ctx={ctx} session={session} />}
      <div className="stack tight">
        <h2>Scan this with an authenticator app</h2>
        <KeyPanel uri={offer.uri} manualKey={offer.manualKey} />
      </div>
      <Form action={confirmCode} className="stack divided">
        <div className="code-form">
          <CodeField label="Enter the 6-digit code that the app shows" autoFocus />
        </div>
        {!replacing && (
          <p className="muted">
            Next you’ll get {CODES_PER_SET} backup codes. Each signs you in once if you lose your phone. They are shown
            only once, so have somewhere safe ready, such as a password manager or a printer.
          </p>
        )}
        <Submit>{session.enrolled ? "Replace my authenticator" : "Turn on two-factor sign-in"}</Submit>
      </Form>
      <div className="stack tight divided">
        <h2>No authenticator app yet?</h2>
        <p className="muted small">Any of these works, and so do most password managers.</p>
        <AppDownloads userAgent={ctx.client.userAgent} />
      </div>
      <Form action={startOver} className="stack divided">
        <Submit look="link">Start over with a new key</Submit>
      </Form>
    </AppScreen>
  );
}
