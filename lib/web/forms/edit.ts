import { refused } from "@/lib/platform/outcome";
import { refresh } from "next/cache";
import { changedValues, explain, type FormState } from "./forms";
import { asSent, SHOWN, type ShownValue, type TypedValues } from "./typed-values";

export interface Edit<Name extends string> {
  /** Only what the user changed. */
  changed: Partial<Record<Name, string>>;
  /** That, over what is stored now. */
  values: Record<Name, string>;
  /** For the form to show again after a refusal. */
  typed: TypedValues;
}

/** The hidden fields of a form that only confirms a change, which `saveEdit` then guards as it does controls. */
export function editFields<Values extends { [Name in keyof Values]: ShownValue }>(
  stored: Values,
  change: Partial<Values>,
): TypedValues {
  return Object.fromEntries(
    (Object.keys(change) as (keyof Values & string)[]).flatMap((name) => [
      [name, asSent(change[name] ?? stored[name])],
      [SHOWN + name, asSent(stored[name])],
    ]),
  );
}

/**
 * The one guard against stale forms, for every action that edits something stored. `stored` has what each control would
 * show now. A change to what someone else has changed meanwhile is refused once, and says what that has become.
 */
export async function saveEdit<Name extends string>(
  form: FormData,
  stored: Record<Name, ShownValue>,
  save: (edit: Edit<Name>) => Promise<FormState>,
  refusal: "changed-meanwhile" | "changed-since-preview" = "changed-meanwhile",
): Promise<FormState> {
  const typed = changedValues(form);
  const names = Object.keys(stored) as Name[];
  const now = (name: Name): string => asSent(stored[name]);
  const edited = names.filter((name) => typed[name] !== undefined);
  const crossed = edited.filter((name) => ![typed[name], typed[SHOWN + name] ?? now(name)].includes(now(name)));
  if (crossed.length === 0) {
    const valuesOf = (which: Name[]): TypedValues =>
      Object.fromEntries(which.map((name) => [name, typed[name] ?? now(name)]));
    return save({ changed: valuesOf(edited), values: valuesOf(names), typed } as Edit<Name>);
  }

  // Drawn anew, the form has seen what is stored, so sending it again goes through.
  refresh();
  for (const name of crossed) delete typed[SHOWN + name];
  const { error } = await explain(refused(refusal, { items: crossed.map(now) }));
  return { error: error && { ...error, field: crossed[0] }, values: typed };
}
