import { DAY, HOUR, MINUTE, SECOND } from "../clock";

/** In English, for the console and the command. */
export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** The one unit that says it best, as in 5 minutes or 48 hours. */
export function inOneUnit(milliseconds: number): { count: number; unit: "second" | "minute" | "hour" | "day" } {
  const rounded = (unit: number): number => Math.max(1, Math.round(milliseconds / unit));
  if (rounded(SECOND) < 60) return { count: rounded(SECOND), unit: "second" };
  if (rounded(MINUTE) < 60) return { count: rounded(MINUTE), unit: "minute" };
  return rounded(HOUR) <= 72 ? { count: rounded(HOUR), unit: "hour" } : { count: rounded(DAY), unit: "day" };
}

/** In English, for the console and the command. */
export function formatDuration(milliseconds: number): string {
  const { count, unit } = inOneUnit(milliseconds);
  return plural(count, unit);
}

/** For the command and the API. */
export function formatUtc(time: Date): string {
  return `${time.toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

export function inGroupsOfFour(text: string, separator: string): string {
  return text.replace(/.{4}(?=.)/g, `$&${separator}`);
}

/** A list that may be long, for one sentence. */
export function firstFew(items: string[]): string {
  return [...items.slice(0, 10), ...(items.length > 10 ? [`+${items.length - 10}`] : [])].join(", ");
}
