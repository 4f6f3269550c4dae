import { Field } from "@/components/fields";
import type { ReactNode } from "react";

export function SlugField({ slug }: { slug?: string }): ReactNode {
  const hint = slug
    ? "The last part of the team's address. Links with the old one stop working."
    : "Optional. The last part of the team's address, such as sales. Empty makes one from the name.";
  return (
    <Field
      name="slug"
      label="Short name"
      required={Boolean(slug)}
      defaultValue={slug}
      autoComplete="off"
      autoCapitalize="none"
      spellCheck={false}
      hint={hint}
    />
  );
}
