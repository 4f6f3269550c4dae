import { raw, type Sql } from "@prisma/client/runtime/client";

/**
 * The name that a statement has given a table, passed to each fragment that reads its row. It is a literal and never
 * input. Add a letter when a statement needs one; fragments give their own tables longer names, so none hides it.
 */
export type Alias = "u";

export function column(table: Alias, name: string): Sql {
  return raw(`${table}."${name}"`);
}
