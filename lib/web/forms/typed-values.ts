// Shared by the server and the browser, so it imports nothing.

export type TypedValues = Record<string, string>;

/** What a control can be given to show. */
export type ShownValue = string | number | boolean;

/** A browser sends nothing for a box that is not ticked, so each box also sends its name in this field. */
export const BOXES = "boxes";

/** Before a control's name: the field in which it sends what it showed when it was drawn. */
export const SHOWN = "shown.";

/** Sent by a form that is only a button, and so has nothing to fill in again. */
export const ONLY_A_BUTTON = "button";

const NEVER_KEPT = new RegExp(`^(password|code|passkey|token|showing|${BOXES})$|^\\$ACTION`);

/** As a browser sends it back, but for its line ends. */
export function asSent(value: ShownValue): string {
  return typeof value === "boolean" ? (value ? "on" : "") : String(value).replace(/\r\n?/g, "\n");
}

/** All that a form holds, less its secrets and what its user has left as it was. Of a file there is only the name. */
export function typedValues(form: FormData): TypedValues {
  const unticked = form.getAll(BOXES).map((name) => [String(name), ""] as const);
  const all = new Map(
    [...unticked, ...form].map(([name, value]) => [
      name,
      typeof value === "string" ? asSent(value) : value.size > 0 ? value.name : "",
    ]),
  );
  const isChanged = (name: string): boolean => all.get(name) !== all.get(SHOWN + name);
  return Object.fromEntries([...all].filter(([name]) => !NEVER_KEPT.test(name) && isChanged(name.replace(SHOWN, ""))));
}
