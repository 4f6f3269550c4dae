import type { Column } from "./columns";

export type Row = { row: number } & Partial<Record<Column, string>>;

/** How a format's reader hands over a row: its cells under their headers, or why it has none. */
export type TakeRow = (row: number, cells: [string, unknown][] | string) => void;
