import { AppScreen } from "@/components/app-screen";
import { Field } from "@/components/fields";
import { Form, Submit } from "@/components/form";
import { requireSession } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { makeTeam } from "../actions";
import { SlugField } from "../slug-field";

export default async function NewTeamPage(): Promise<ReactNode> {
  await requireSession();
  return (
    <AppScreen
      layout="narrow"
      title="Create a team"
      lead="You will be its owner. Then you can invite people and require two-factor sign-in."
    >
      <Form action={makeTeam}>
        <Field name="name" label="Team name" autoComplete="organization" autoFocus />
        <SlugField />
        <Submit>Create team</Submit>
      </Form>
    </AppScreen>
  );
}
