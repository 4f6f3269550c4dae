import type { Icon } from "@/components/display/icon";
import { Notice } from "@/components/display/notice";
import { Form, Submit } from "@/components/forms/form";
import { OnwardWhenSignedIn } from "@/components/frame/onward";
import { Screen } from "@/components/frame/screen";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { translator } from "@/lib/web/language/language";
import { destinationApp } from "@/lib/web/request/app-request";
import { onward } from "@/lib/web/request/request";
import { signOut } from "@/lib/web/session/frame-actions";
import type { Guarded } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";

interface ChallengeScreenProps {
  pending: Guarded & { next: string | undefined };
  title: string;
  icon: Icon;
  /** The link to the other way of answering. */
  otherWay: ReactNode;
  children: ReactNode;
}

export async function ChallengeScreen({
  pending: { session, next },
  title,
  icon,
  otherWay,
  children,
}: ChallengeScreenProps): Promise<ReactNode> {
  const app = await destinationApp();
  const recovery = await onward(routes.recovery);
  const email = readable(session.user.email);
  const t = await translator();
  const lead = app ? t.rich("challenge.lead-app", { app, email }) : t.rich("challenge.lead", { email });
  const beneath = (
    <>
      {otherWay}
      <a href={recovery}>{t("challenge.lost-your-phone")}</a>
      <Form action={signOut} hidden={{ next: next ?? "" }}>
        <Submit look="link">{t("challenge.not-you")}</Submit>
      </Form>
    </>
  );
  return (
    <Screen title={title} icon={icon} lead={lead} beneath={beneath}>
      {session.recoveryOpen && <Notice tone="info">{t.rich("challenge.recovery-open", { link: recovery })}</Notice>}
      {children}
      <OnwardWhenSignedIn />
    </Screen>
  );
}
