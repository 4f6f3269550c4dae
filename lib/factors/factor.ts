import type { Authentication } from "@/lib/accounts/authentication";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Alias } from "@/lib/platform/database/alias";
import type { Outcome } from "@/lib/platform/outcome";
import type { Sql } from "@prisma/client/runtime/client";

/** What has been proved just before the factor, with the id of the session if it is proved in one. */
export type FirstStep = Authentication & { id?: string };

/** A kind of second factor. `kinds.ts` lists them, and docs/architecture.md says how to add one. */
export interface Factor<Code extends string = string> {
  /** How apps are told of it (RFC 8176). */
  amr: string;
  /** Whether an answer is short enough to guess. If so, it costs an attempt from the account's budget, and obeys its lock. */
  guessable: boolean;
  /** Reads the answer and does any slow work. Its refusals cost nothing and are not logged as attempts. */
  prepare(ctx: Context, first: FirstStep, answer: string): Promise<Outcome<Code, Proof<Code>>>;
  removeAll(tx: Transaction, userId: string): Promise<void>;
  /** For a kind that users enrol and name one by one. Having one is what makes an account enrolled. */
  devices?: FactorDevices;
}

export interface Proof<Code extends string> {
  /** Decides, with one conditional write, under the account's lock. */
  spend(tx: Transaction): Promise<Outcome<Code>>;
  /** Returns what `prepare` took, for an answer that is not looked at after all. */
  giveBack?(tx: Transaction): Promise<unknown>;
}

interface FactorDevices {
  /** Whether the user has one. */
  existsSql(user: Alias): Sql;
  list(ctx: Context, userId: string): Promise<FactorDevice[]>;
  rename(tx: Transaction, id: string, name: string): Promise<unknown>;
  remove(tx: Transaction, id: string): Promise<unknown>;
}

export interface FactorDevice {
  id: string;
  name: string;
  createdAt: Date;
  lastUsedAt: Date;
}

/** "Passkey", or "Passkey 2" if that is taken. */
export function freeName(usual: string, taken: FactorDevice[]): string {
  for (let count = 1; ; count++) {
    const name = count === 1 ? usual : `${usual} ${count}`;
    if (!taken.some((device) => device.name === name)) return name;
  }
}
