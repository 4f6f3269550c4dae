import { listAddresses } from "@/components/lists/list-filters";
import type { ReactNode } from "react";

/** Lead to the list's files, with the same filters. `formats` has a label for each extension. */
export async function ExportLinks({
  formats = { csv: "Export as CSV" },
  children,
}: {
  formats?: Record<string, string>;
  children?: ReactNode;
}): Promise<ReactNode> {
  const hereWith = await listAddresses();
  return (
    <p className="row small not-printed">
      {Object.entries(formats).map(([extension, label]) => (
        <a key={extension} href={hereWith({}).replace(/\?|$/, `.${extension}$&`)}>
          {label}
        </a>
      ))}
      {children}
    </p>
  );
}
