import { InvitationItem, JoiningAdvice } from "@/app/(account)/teams/invitations";
import { Leaving, SignedIn } from "@/app/(sign-in)/sso/leaving";
import { ProblemScreen } from "@/app/(sign-in)/sso/problem-screen";
import { ButtonLink } from "@/components/display/button-link";
import { Notice } from "@/components/display/notice";
import { Person } from "@/components/display/person";
import { Form, Submit } from "@/components/forms/form";
import { Screen } from "@/components/frame/screen";
import { Items } from "@/components/lists/items";
import { isMissingStep } from "@/lib/apps/access";
import { accessTo } from "@/lib/apps/access-facts";
import { noteRefusal } from "@/lib/apps/refusals";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { openRequest } from "@/lib/protocols/protocols";
import { openInvitations } from "@/lib/teams/invitations/open";
import { translator } from "@/lib/web/language/language";
import { queryParameter, requestContext } from "@/lib/web/request/request";
import { signOut } from "@/lib/web/session/frame-actions";
import { orUnavailable, pathToStep, requireSession } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";

/** Leads the user through whatever an app's request still needs. It grants nothing: the same rule is asked again afterwards. */
export default async function AppRequestPage({ params }: PageProps<"/sso/[uid]">): Promise<ReactNode> {
  const { uid } = await params;
  const request = await orUnavailable(openRequest(await requestContext(), uid));
  if (!request) return <ProblemScreen reason="expired" />;

  const { ctx, session } = await requireSession();
  const { app, chooseSince, resumeAt, keepsFragment, answered, unsentAt } = request;
  const next = routes.appRequest(uid, app.id);
  const email = readable(session.user.email);
  const t = await translator();
  const another = (primary: boolean): ReactNode => (
    <Form action={signOut} hidden={{ next }}>
      <Submit look={primary ? "primary" : "plain"}>{t("app-sign-in.use-another-account")}</Submit>
    </Form>
  );

  // Someone who has signed in since the app asked has chosen by that.
  if (chooseSince && session.provedAt < chooseSince && !(await queryParameter("chosen")))
    return (
      <Screen
        title={t("app-sign-in.choose-an-account")}
        icon="person"
        lead={t.rich("common.to-continue-to-app", { app: app.name })}
      >
        <Person name={session.name} email={session.user.email} />
        <div className="stack tight">
          <ButtonLink href={`${next}&chosen=1`} primary>
            {t("app-sign-in.continue-with-this-account")}
          </ButtonLink>
          {another(false)}
        </div>
      </Screen>
    );

  const access = await accessTo(ctx, app, session, request);
  // Someone who has signed in since then was told on that page.
  const untold = unsentAt && session.provedAt < unsentAt;
  if (access.ok && (answered || untold))
    return (
      <SignedIn email={email} app={app.name} to={resumeAt}>
        {untold && <Notice tone="warning">{t("app-sign-in.unsent", { app: app.name })}</Notice>}
      </SignedIn>
    );
  if (access.ok)
    return <Leaving title={t("app-sign-in.to-app", { app: app.name })} to={resumeAt} withFragment={keepsFragment} />;
  if (isMissingStep(access.code)) redirect(pathToStep(access.code, next));

  await noteRefusal(ctx, app.id, "not-in-team", session.user.email);
  const invitations = (await openInvitations(ctx, { email: session.user.email, toTeams: true })).items.filter(
    ({ teamId }) => app.teams.some(({ id }) => id === teamId),
  );
  const invited = invitations.length > 0;
  return (
    <Screen title={t("app-sign-in.no-access-title", { app: app.name })} icon="lock">
      <p>{t.rich(invited ? "app-sign-in.invited" : "app-sign-in.no-access", { email })}</p>
      {invited && (
        <>
          <Items>
            {invitations.map((invitation) => (
              <InvitationItem key={invitation.id} invitation={invitation} next={next} />
            ))}
          </Items>
          <JoiningAdvice />
        </>
      )}
      {another(!invited)}
    </Screen>
  );
}
