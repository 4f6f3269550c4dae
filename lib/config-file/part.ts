import type { Transaction } from "@/lib/platform/context";
import type { Outcome, Refusal } from "@/lib/platform/outcome";

/** The lists of the file are all applied in one way. This is what differs between them. */
export interface Part<Entry, Stored extends { id: string }> {
  list(tx: Transaction): Promise<Stored[]>;
  /** With every key, as the file would have it. */
  entryOf(tx: Transaction, stored: Stored): Promise<Entry>;
  nameOf(entry: Entry): string;
  /** What the entry is about. Nothing if that is still to be made. */
  find(tx: Transaction, entry: Entry): Promise<Stored | undefined>;
  /** Through the console's own operations. */
  save(tx: Transaction, entry: Entry, stored: Stored | undefined, given: Given): Promise<Saved<Stored>>;
  remove?(tx: Transaction, stored: Stored): Promise<unknown>;
}

interface Given {
  /** From the entry's variable. */
  secret?: string;
  /** The ids of all that the file's earlier entries are about. */
  listed: Set<string>;
}

interface Saved<Stored> {
  stored: Stored;
  /** Set if it got a secret, whether the file named that or not. */
  secret?: string;
}

/** Undoes all that has been applied. It is a rule's refusal, or else words of the file's own. */
export class Refused extends Error {
  constructor(
    readonly why: Refusal | string,
    readonly key?: string,
  ) {
    super("refused");
  }
}

export function orRefuse<Value extends object>(outcome: Outcome<string, Value>, key?: string): Value {
  if (outcome.ok) return outcome;
  throw new Refused(outcome, key);
}

/** `names` has, for each key of the file, what the code calls it. */
export function underKeys<Key extends string, Name extends string>(
  names: Record<Key, Name>,
  values: Record<Name, unknown>,
): Record<Key, never> {
  return Object.fromEntries(Object.entries<Name>(names).map(([key, name]) => [key, values[name]])) as Record<
    Key,
    never
  >;
}

/** The other way, for only what is given. */
export function underNames<Key extends string, Name extends string>(
  names: Record<Key, Name>,
  entry: Partial<Record<NoInfer<Key>, unknown>>,
): Partial<Record<Name, never>> {
  const given = Object.entries<Name>(names).filter(([key]) => entry[key as Key] !== undefined);
  return Object.fromEntries(given.map(([key, name]) => [name, entry[key as Key] ?? ""])) as Partial<
    Record<Name, never>
  >;
}

export function isBlank(value: unknown): boolean {
  return Array.isArray(value) ? value.length === 0 : !value;
}
