import { routes } from "@/lib/platform/routes";
import type { ReactNode } from "react";

// Next renders this into every response in case it is needed, so it does without the usual frame.
export default function NotFound(): ReactNode {
  return (
    <main className="screen narrow">
      <title>Page not found</title>
      <div className="stack card">
        <h1>Page not found</h1>
        <p className="muted">There is nothing at this address, or it is not yours to see.</p>
        <a className="button primary" href={routes.dashboard}>
          Go to the dashboard
        </a>
      </div>
    </main>
  );
}
