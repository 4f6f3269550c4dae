"use client";

import { fillText } from "@/components/display/fill";
import { Notice } from "@/components/display/notice";
import { useFrameWords } from "@/components/frame/site-frame";
import { asSent, BOXES, SHOWN, type ShownValue } from "@/lib/web/forms/typed-values";
import { useContext, useId, useState, type ChangeEvent, type ComponentProps, type ReactNode } from "react";
import { FormContext } from "./form";

interface Labelled {
  name: string;
  label: string;
  hint?: ReactNode;
}

interface Control {
  id: string;
  name: string;
  "aria-invalid": boolean;
  "aria-describedby": string | undefined;
}

/** Ties a control to its label, its hint and the form's error, and gives back what was typed into it. */
export function useControl(name: string, hint: ReactNode): { control: Control; typed: string | undefined } {
  const { error, errorId, values } = useContext(FormContext);
  const id = useId();
  const invalid = error?.field === name;
  const described = [invalid && errorId, hint && `${id}-hint`].filter(Boolean).join(" ") || undefined;
  return { control: { id, name, "aria-invalid": invalid, "aria-describedby": described }, typed: values?.[name] };
}

export function Frame({
  id,
  label,
  hint,
  children,
}: Omit<Labelled, "name"> & { id: string; children: ReactNode }): ReactNode {
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children}
      {hint && (
        <div id={`${id}-hint`} className="muted small">
          {hint}
        </div>
      )}
    </div>
  );
}

export function Field({ name, label, hint, defaultValue, ...input }: Labelled & ComponentProps<"input">): ReactNode {
  const { control, typed } = useControl(name, hint);
  return (
    <Frame id={control.id} label={label} hint={hint}>
      <input
        required
        {...control}
        {...input}
        defaultValue={input.type === "file" ? undefined : (typed ?? defaultValue)}
      />
      {!input.readOnly && <Shown name={name} value={defaultValue?.toString()} />}
    </Frame>
  );
}

export function TextArea({
  name,
  label,
  hint,
  defaultValue,
  ...area
}: Labelled & ComponentProps<"textarea">): ReactNode {
  const { control, typed } = useControl(name, hint);
  return (
    <Frame id={control.id} label={label} hint={hint}>
      <textarea required rows={4} {...control} {...area} defaultValue={typed ?? defaultValue} />
      <Shown name={name} value={defaultValue?.toString()} />
    </Frame>
  );
}

export function Select({
  name,
  label,
  options,
  defaultValue,
}: Omit<Labelled, "hint"> & {
  options: Record<string, string>;

  defaultValue?: string;
}): ReactNode {
  const { control, typed } = useControl(name, undefined);
  const chosen = typed ?? defaultValue;
  // React applies a select's default only when it mounts, so a new default needs a new element.
  return (
    <Frame id={control.id} label={label}>
      <select key={chosen} {...control} defaultValue={chosen}>
        {Object.entries(options).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
      <Shown name={name} value={defaultValue} />
    </Frame>
  );
}

/** Refuses a file over the limit before it is uploaded. The server checks again. */
export function FileField({
  largestBytes,
  tooLarge,
  ...field
}: ComponentProps<typeof Field> & { largestBytes: number; tooLarge: string }): ReactNode {
  function check({ currentTarget: input }: ChangeEvent<HTMLInputElement>): void {
    input.setCustomValidity((input.files?.[0]?.size ?? 0) > largestBytes ? tooLarge : "");
    input.reportValidity();
  }
  const { values, unanswered } = useContext(FormContext);
  const words = useFrameWords().form;
  // No page can put a file back into a form.
  const dropped = !unanswered && values?.[field.name];
  return (
    <>
      {dropped && <Notice tone="warning">{fillText(words["file-dropped"], { name: dropped })}</Notice>}
      <Field {...field} type="file" onChange={check} />
    </>
  );
}

export function Checkbox({
  name,
  label,
  defaultChecked,
  ...input
}: Omit<Labelled, "hint"> & ComponentProps<"input">): ReactNode {
  const { control, typed } = useControl(name, undefined);
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        {...control}
        {...input}
        defaultChecked={typed === undefined ? Boolean(defaultChecked) : typed !== ""}
      />
      <input type="hidden" name={BOXES} value={name} />
      <Shown name={name} value={defaultChecked} />
      {label}
    </label>
  );
}

/** Lets the action tell what the user changed from what was merely shown. See `saveEdit`. */
function Shown({ name, value }: { name: string; value: ShownValue | undefined }): ReactNode {
  const { errorId, values, answer, unanswered } = useContext(FormContext);
  // A refresh brings a new default, but the control goes on showing the old one until its own form is answered.
  const [drawn, setDrawn] = useState({ value, answer });
  if (drawn.answer !== answer) setDrawn({ value: unanswered ? drawn.value : value, answer });
  const isInAction = errorId !== "";
  if (!isInAction || drawn.value === undefined) return null;
  return <input type="hidden" name={SHOWN + name} value={values?.[SHOWN + name] ?? asSent(drawn.value)} />;
}
