import { AppScreen } from "@/components/app-screen";
import { Field } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { mayCreateTeams } from "@/lib/teams/teams";
import { translator } from "@/lib/web/language/language";
import { requireSession } from "@/lib/web/session/session-guards";
import { wordsFor } from "@/lib/web/wording";
import type { ReactNode } from "react";
import { makeTeam } from "../actions";
import { SlugField } from "../slug-field";

export default async function NewTeamPage(): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const t = await translator();
  const back = { href: routes.teams, label: t("common.teams") };
  if (!(await mayCreateTeams(ctx, session)))
    return (
      <AppScreen
        layout="narrow"
        back={back}
        title={t("common.create-a-team")}
        lead={wordsFor(t, refused("teams-by-operators")).text}
      />
    );
  return (
    <AppScreen
      layout="narrow"
      title={t("common.create-a-team")}
      back={back}
      lead={t(session.operator ? "new-team.lead-operator" : "new-team.lead")}
    >
      <Form action={makeTeam}>
        <Field name="name" label={t("common.team-name")} autoComplete="organization" autoFocus />
        <SlugField />
        <Submit>{t("new-team.create-team")}</Submit>
      </Form>
    </AppScreen>
  );
}
