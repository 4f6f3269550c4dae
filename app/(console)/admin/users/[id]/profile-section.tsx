import { changeUsersAddress, saveProfile } from "@/app/(console)/admin/users/actions";
import { Section } from "@/components/display/section";
import { EmailField, NameField } from "@/components/forms/credential-fields";
import { Field, Shown } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import type { User } from "@/lib/platform/generated/client";
import type { ReactNode } from "react";

export function ProfileSection({ user: { id, name, username } }: { user: User }): ReactNode {
  const hidden = { user: id };
  return (
    <Section title="Profile">
      <Form action={saveProfile} hidden={hidden}>
        <Shown values={{ name: name ?? "", username }} />
        <NameField label="Name" autoComplete="off" required={false} defaultValue={name ?? ""} />
        <Field
          name="username"
          label="Username"
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          defaultValue={username}
          hint="Apps key their users on it. After a change, an app may take them for someone new."
        />
        <Submit look="plain">Save profile</Submit>
      </Form>
      <Form action={changeUsersAddress} hidden={hidden} className="stack divided">
        <EmailField
          name="address"
          label="New address"
          autoComplete="off"
          hint="It has to confirm a link. The present address then gets one that undoes the change."
        />
        <Submit look="plain">Change address</Submit>
      </Form>
    </Section>
  );
}
