import { ButtonLink } from "@/components/display/button-link";
import { Screen } from "@/components/frame/screen";
import { startOf } from "@/lib/apps/addresses";
import { findApp } from "@/lib/apps/apps";
import { isKey } from "@/lib/platform/language/catalogue";
import type { SsoProblem } from "@/lib/protocols/protocol";
import { translator } from "@/lib/web/language/language";
import { currentSession, queryParameter, requestContext } from "@/lib/web/request/request";
import type { ReactNode } from "react";
import { SignedIn } from "./leaving";

export async function ProblemScreen({ reason }: { reason: string | undefined }): Promise<ReactNode> {
  const problem: SsoProblem = isKey(`app-problem.${reason}.title`) ? (reason as SsoProblem) : "faulty";
  const id = await queryParameter("app");
  const app = id ? await findApp(await requestContext(), id).catch(() => null) : null;
  const start = app && startOf(app);
  const session = problem === "expired" && (await currentSession().catch(() => undefined));
  if (start && session && session.standing === "full")
    return <SignedIn email={session.user.email} app={app.name} to={start} />;
  const t = await translator();
  return (
    <Screen title={t(`app-problem.${problem}.title`)} icon="warning">
      <p>{t(`app-problem.${problem}.advice`)}</p>
      {start && (
        <ButtonLink href={start} primary>
          {t("app-sign-in.back", { app: app.name })}
        </ButtonLink>
      )}
    </Screen>
  );
}
