import type { ReactNode } from "react";
import { listAddresses } from "./list-filters";

export interface Column<Row> {
  label: ReactNode;
  cell(row: Row): ReactNode;
  /** The value of the address's `sort` that orders by it. */
  sort?: string;
  /** A "minor" column is left out on a phone. */
  look?: "minor" | "pick" | "action";
}

interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  /** How it is sorted now. A minus before it means the reverse. */
  sort?: string;
  empty: string;
}

export async function Table<Row extends { id: string }>({
  label,
  columns,
  rows,
  sort,
  empty,
}: TableProps<Row>): Promise<ReactNode> {
  if (rows.length === 0) return <p className="empty">{empty}</p>;
  const hereWith = await listAddresses();
  return (
    <table className="table" aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ label, look, sort: key }, index) => (
            <th
              key={index}
              scope="col"
              className={look}
              aria-sort={!key ? undefined : sort === key ? "ascending" : sort === `-${key}` ? "descending" : undefined}
            >
              {key ? <a href={hereWith({ sort: sort === key ? `-${key}` : key })}>{label}</a> : label}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.id}>
            {columns.map(({ cell, look }, index) => (
              <td key={index} className={look}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
