import type { ReactNode } from "react";

/** For the two pages that Next draws without our layout's data, so without the usual frame. */
export function BareScreen({ title, lead, children }: { title: string; lead: string; children: ReactNode }): ReactNode {
  return (
    <main className="screen narrow">
      <title>{title}</title>
      <div className="stack card">
        <h1>{title}</h1>
        <p className="muted">{lead}</p>
        {children}
      </div>
    </main>
  );
}
