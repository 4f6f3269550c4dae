import type { ReactNode } from "react";
import { Fragment } from "react";

/** Fills the placeholders of a message that the server has left open. See `Translator.patterns`. */
export function fill(pattern: string, values: Record<string, ReactNode>): ReactNode {
  return pattern
    .split(/\{(\w+)\}/)
    .map((part, index) => <Fragment key={index}>{index % 2 ? values[part] : part}</Fragment>);
}

export function fillText(pattern: string, values: Record<string, string | number>): string {
  return pattern.replace(/\{(\w+)\}/g, (_, name: string) => String(values[name]));
}
