import { Form, Submit } from "@/components/form";
import { Screen } from "@/components/screen";
import { accessTo } from "@/lib/apps/access";
import { openRequest } from "@/lib/apps/oidc/records";
import { routes, withQuery } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { signOut } from "@/lib/web/frame-actions";
import { requestContext } from "@/lib/web/request";
import { orUnavailable, requireSession } from "@/lib/web/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { Leaving } from "../leaving";
import { ProblemScreen } from "../problem-screen";

/** Leads the user through whatever an app's request still needs. It grants nothing: the provider asks the same rule again. */
export default async function AppRequestPage({ params }: PageProps<"/sso/[uid]">): Promise<ReactNode> {
  const { uid } = await params;
  const request = await orUnavailable(openRequest(await requestContext(), uid));
  if (!request) return <ProblemScreen reason="expired" />;

  const { ctx, session } = await requireSession();
  const { app, freshness } = request;
  const next = routes.appRequest(uid);
  const access = await accessTo(ctx, app, session, freshness);
  if (access.ok) return <Leaving title={`Signing in to ${app.name}…`} to={`${routes.issuer}/auth/${uid}`} />;
  if (access.code === "enrol") redirect(withQuery(routes.setup, { notice: "app-needs-2fa", next }));
  if (access.code === "step-up") redirect(withQuery(routes.stepUp, { next }));

  return (
    <Screen title={`You don't have access to ${app.name}`}>
      <p>
        It is only for certain teams, and <strong>{readable(session.user.email)}</strong> is in none of them. Ask an
        admin of the team to invite you.
      </p>
      <Form action={signOut} hidden={{ next }}>
        <Submit>Use another account</Submit>
      </Form>
    </Screen>
  );
}
