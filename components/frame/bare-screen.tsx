import type { ReactNode } from "react";
import { useFrameWords } from "./site-frame";

/** For the two pages that Next draws outside the usual frame. Both are client components, so this reads nothing of the request. */
export function BareScreen({ title, lead, children }: { title: string; lead: string; children: ReactNode }): ReactNode {
  return (
    <>
      <header className="masthead">{useFrameWords().brand}</header>
      <main className="screen narrow">
        <title>{title}</title>
        <div className="stack card">
          <div className="heading">
            <div className="stack">
              <h1>{title}</h1>
              <p className="muted">{lead}</p>
            </div>
          </div>
          {children}
        </div>
      </main>
    </>
  );
}
