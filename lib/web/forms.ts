import type { Refusal } from "@/lib/platform/outcome";
import { wordsFor, type RefusalCode, type Words } from "./wording";

/** What an action hands back to its form. */
export interface FormState {
  error?: Words;
  success?: Words;
  /** What was typed, to be shown again. Never a password or a code. */
  values?: Record<string, string>;
}

export type FormAction = (previous: FormState, form: FormData) => Promise<FormState>;

/** Anything but text reads as empty. PostgreSQL cannot store NUL, so it becomes the replacement character. */
export function cleanField(value: unknown): string {
  return typeof value === "string" ? value.replaceAll("\0", "\uFFFD") : "";
}

export function field(form: FormData, name: string): string {
  return cleanField(form.get(name));
}

export function explain(refusal: Refusal<RefusalCode>, values?: Record<string, string>): FormState {
  return { error: wordsFor(refusal), values };
}
