import type { PackedKey } from "./packed-keys";
import type { Position } from "./problems";

/** What a source's reader makes of one entry: a user, or a part of one, such as a key under the user's id. */
export interface SourceEntry {
  email?: string;
  /** The user's id in that system. */
  id?: string;
  /** Set where the entry is only about a user who stands elsewhere. */
  part?: boolean;
  name?: string;
  givenName?: string;
  familyName?: string;
  username?: string;
  /** In the form that is stored. */
  passwordHash?: string;
  /** Why a hash that is there can't be used. */
  passwordLost?: string;
  keys?: PackedKey[];
  /** The source asked this user for a second factor, of whatever kind. */
  hadFactor?: boolean;
  /** The source asked for no second factor, whatever keys it has for them elsewhere. */
  factorOff?: boolean;
  /** It held a key that was never confirmed, or is switched off. */
  keyWasOff?: boolean;
  disabled?: boolean;
  unconfirmed?: boolean;
  /** Deleted, or not a person. */
  leftOut?: boolean;
  team?: string;
  role?: string;
  /** Only from our own export. The entry stays text until it is written, which takes far less memory. */
  own?: { id: string; hasPasskeys: boolean; lostPasskeys: boolean; json: string };
}

export type Row = SourceEntry & Position;

export type Cells = [header: string, value: unknown][];

/** Where a file stops with nothing to show that its last row is whole: inside the last cell, or before it. */
export type OpenEnd = "in-last-cell" | "cells-missing";

/** How a format's reader hands over a row: its cells under their headers, or why it has none. */
export type TakeRow = (row: number, cells: Cells | string, openEnd?: OpenEnd) => void;
