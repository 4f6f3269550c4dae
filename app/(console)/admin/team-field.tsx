"use client";

import { Field } from "@/components/forms/fields";
import { useId, useState, type ComponentProps, type ReactNode } from "react";

/** Offers teams to pick, by short name. With `several`, a script offers them again after each comma. */
export function TeamField({
  teams,
  several,
  ...field
}: { teams: Record<string, string>; several?: boolean } & Omit<ComponentProps<typeof Field>, "name">): ReactNode {
  const list = useId();
  const [picked, setPicked] = useState("");
  return (
    <>
      <Field
        {...field}
        name="teams"
        list={list}
        required={false}
        autoComplete="off"
        spellCheck={false}
        onInput={({ currentTarget: { value } }) => setPicked((several && /^.*,\s*/.exec(value)?.[0]) || "")}
      />
      <datalist id={list}>
        {Object.entries(teams).map(([slug, label]) => (
          <option key={slug} value={picked + slug} label={label} />
        ))}
      </datalist>
    </>
  );
}
