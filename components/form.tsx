"use client";

import type { FormAction, FormState } from "@/lib/web/forms";
import {
  createContext,
  useActionState,
  useContext,
  useEffect,
  useId,
  useRef,
  type ReactNode,
  type SyntheticEvent,
} from "react";
import { Notice, Said } from "./notice";
import { CopyButton } from "./script-buttons";

interface FormStatus extends FormState {
  pending: boolean;
  errorId: string;
}

export const FormContext = createContext<FormStatus>({ pending: false, errorId: "" });

interface FormProps {
  action: FormAction;
  /** Sent along as hidden fields. */
  hidden?: Record<string, string>;
  /** Shown until the form has an answer of its own. */
  standing?: ReactNode;
  className?: string;
  children?: ReactNode;
}

/** A server action with its outcome shown above its fields. It works without JavaScript. */
export function Form({ action, hidden = {}, standing, className = "stack", children }: FormProps): ReactNode {
  const [state, formAction, pending] = useActionState(action, {});
  const errorId = useId();
  const form = useRef<HTMLFormElement>(null);
  const sent = useRef(false);

  useEffect(() => {
    if (pending) return;
    sent.current = false;
    form.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }, [pending, state]);

  // A password manager submits a code by itself just as the user presses Enter. That must cost one attempt.
  function submitOnce(event: SyntheticEvent): void {
    if (sent.current) event.preventDefault();
    sent.current = true;
  }

  return (
    <form ref={form} action={formAction} onSubmit={submitOnce} className={className}>
      {state.error && (
        <Notice tone="danger" id={errorId}>
          {/* A new element for each answer, so that a screen reader speaks a repeated message again. */}
          <span key={String(pending)} aria-hidden={pending || undefined}>
            <Said words={state.error} />
          </span>
        </Notice>
      )}
      {state.success && (
        <Notice tone="success">
          <Said words={state.success} />
        </Notice>
      )}
      {state.secret && (
        <div className="stack tight">
          <code className="secret">{state.secret}</code>
          <CopyButton text={state.secret}>Copy</CopyButton>
        </div>
      )}
      {!state.error && !state.success && standing}
      {Object.entries(hidden).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      <FormContext value={{ ...state, pending, errorId }}>{children}</FormContext>
    </form>
  );
}

interface SubmitProps {
  /** Tells the action which of several buttons was pressed. */
  choice?: string;
  look?: "primary" | "danger" | "plain" | "link";
  children: ReactNode;
}

export function Submit({ look = "primary", choice, children }: SubmitProps): ReactNode {
  const { pending } = useContext(FormContext);
  return (
    <button type="submit" name={choice && "choice"} value={choice} className={`button ${look}`} aria-busy={pending}>
      {children}
    </button>
  );
}
