import type { Outcome } from "../outcome";
import { accepted, refused } from "../outcome";

/** One line of what was typed, with no control or direction-changing characters. */
export function oneLine(typed: string): string {
  return typed
    .normalize("NFC")
    .replace(/[\u202a-\u202e\u2066-\u2069]/g, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}

export const LONGEST_FIELD = 32_768;
export const LONGEST_NAME = 100;
export const LONGEST_NOTE = 2000;

/** What the longest emoji takes. A letter under a pile of accents must not count as one. */
const MOST_UNITS_EACH = 15;

/** Up to `limit` characters as a reader counts them, so that an emoji is one. */
export function cutTo(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const characters = [...new Intl.Segmenter().segment(text.slice(0, limit * MOST_UNITS_EACH))].slice(0, limit);
  return Buffer.from(characters.map(({ segment }) => segment).join("")).toString();
}

export function isOver(text: string, limit: number): boolean {
  return cutTo(text, limit).length < text.length;
}

/**
 * Cut to a length that every field's own rule refuses. Anything but text reads as empty.
 * PostgreSQL cannot store NUL, so it becomes the replacement character.
 */
export function cleanField(value: unknown): string {
  return typeof value === "string" ? value.slice(0, LONGEST_FIELD).replaceAll("\0", "\uFFFD") : "";
}

/** Free text with its line ends made uniform, since browsers count a line break as one character and send two. */
export function note(typed: string): string {
  return typed.replace(/\r\n?/g, "\n").trim();
}

export function parseName(typed: string): Outcome<"name-missing" | "name-too-long", { name: string }> {
  const name = oneLine(typed);
  if (!name) return refused("name-missing");
  return isOver(name, LONGEST_NAME) ? refused("name-too-long") : accepted({ name });
}

/** NaN for anything but digits, an empty field included. */
export function wholeNumber(typed: string): number {
  return /^\d{1,9}$/.test(typed.trim()) ? Number(typed) : NaN;
}

/** A list as people type it: separated by commas, semicolons, spaces or lines. */
export function words(typed: string): string[] {
  return typed.split(/[\s,;]+/).filter(Boolean);
}
