import type { RefusalFacts } from "@/lib/platform/outcome";

/** A message for a page. It is plain data, since it crosses to the browser. */
export interface Words {
  /** `{time}` marks the place for `time`, which the browser shows in the reader's zone. */
  text: string;
  time?: string;
  /** How many attempts remain, shown on a line of its own. */
  count?: string;
  /** The form field at fault. */
  field?: string;
  link?: { label: string; href: string };
}

export type Wording = Record<string, string | Words | ((facts: RefusalFacts) => string | Words)>;

export function about(field: string, text: string): Words {
  return { field, text };
}
