// Shared by the server and the browser, so it imports nothing.

export type TypedValues = Record<string, string>;

/** A browser sends nothing for a box that is not ticked, so each box also sends its name in this field. */
export const BOXES = "boxes";

/** What the form showed when it was drawn, as a query string. See `changedValues`. */
export const SHOWN = "shown";

const NEVER_KEPT = new RegExp(`^(password|code|passkey|token|showing|${BOXES}|${SHOWN})$|^\\$ACTION`);

/** All that a form holds, less its secrets and files. */
export function typedValues(form: FormData): TypedValues {
  const unticked = form.getAll(BOXES).map((name) => [name, ""]);
  const kept = [...unticked, ...form].filter(
    ([name, value]) => typeof value === "string" && !NEVER_KEPT.test(String(name)),
  );
  return Object.fromEntries(kept);
}
