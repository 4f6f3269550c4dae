"use client";

import type { Patterns } from "@/lib/platform/language/translator";
import { cleanTypedCode } from "@/lib/platform/text/typed-code";
import { useEffect, useRef, useState, type ComponentProps, type ReactNode, type SyntheticEvent } from "react";
import { Field, Frame, useControl } from "./fields";
import { useHydrated } from "./use-hydrated";

type InputProps = ComponentProps<typeof Field>;

export function PasswordInput({
  name,
  label,
  hint,
  words,
  ...input
}: InputProps & { words: Patterns<"password-field"> }): ReactNode {
  const { control } = useControl(name, hint);
  const [shown, setShown] = useState(false);
  const element = useRef<HTMLInputElement>(null);

  // A browser would remember what is sent from a text field, and a password manager would not.
  useEffect(() => {
    const form = element.current?.form;
    const hide = (): void => setShown(false);
    form?.addEventListener("submit", hide);
    return () => form?.removeEventListener("submit", hide);
  }, []);

  return (
    <Frame id={control.id} label={label} hint={hint}>
      <div className="password" dir="ltr">
        <input
          ref={element}
          required
          {...control}
          {...input}
          type={shown ? "text" : "password"}
          autoCapitalize="none"
          spellCheck={false}
        />
        <button
          type="button"
          className="needs-script"
          data-icon={shown ? "hide" : "show"}
          disabled={!useHydrated()}
          onClick={() => setShown(!shown)}
        >
          <span className="for-readers">{shown ? words.hide : words.show}</span>
        </button>
      </div>
    </Frame>
  );
}

/** Long enough for a program that types the code to press the button itself, and too short for a person to wait. */
const PAUSE_MS = 300;

/** Sends its form when a person types the last digit. Whatever fills it at a stroke is left to press the button. */
export function CodeInput({ name, label, hint, digits, ...input }: InputProps & { digits: number }): ReactNode {
  const { control } = useControl(name, hint);
  const [length, setLength] = useState(0);
  const element = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);

  useEffect(() => {
    const form = element.current?.form;
    const stop = (): void => clearTimeout(timer.current);
    const empty = ({ defaultPrevented }: Event): void => void (defaultPrevented || setLength(0));
    form?.addEventListener("submit", stop);
    document.addEventListener("reset", empty);
    return () => {
      stop();
      form?.removeEventListener("submit", stop);
      document.removeEventListener("reset", empty);
    };
  }, []);

  function onInput({
    currentTarget: field,
    nativeEvent: { data, isComposing },
  }: SyntheticEvent<HTMLInputElement, InputEvent>): void {
    clearTimeout(timer.current);
    const code = cleanTypedCode(field.value);
    const plain = /^\d*$/.test(code) && !isComposing;
    if (plain && code !== field.value) field.value = code;
    setLength(field.value.length);
    if (plain && code.length === digits && data?.length === 1 && field.form?.matches(":valid"))
      timer.current = setTimeout(() => field.form?.requestSubmit(), PAUSE_MS);
  }

  return (
    <Frame id={control.id} label={label} hint={hint}>
      <div className="cells" dir="ltr" data-count={digits} data-overfull={length > digits || undefined}>
        {Array.from({ length: digits }, (_, index) => (
          <span key={index} data-next={index === Math.min(length, digits - 1) || undefined} />
        ))}
        <input ref={element} required {...control} {...input} onInput={onInput} />
      </div>
    </Frame>
  );
}
