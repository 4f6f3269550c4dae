"use client";

import type { ReactNode } from "react";

export default function ErrorPage({ error }: { error: Error & { digest?: string } }): ReactNode {
  return (
    <main className="screen narrow">
      <title>Something went wrong</title>
      <div className="stack card">
        <h1>Something went wrong</h1>
        <p className="muted">
          The server could not be reached or could not finish. Load the page again and check whether your last step took
          effect.
        </p>
        {error.digest && <p className="muted small">Reference for the operator: {error.digest}</p>}
        <button type="button" className="button primary" onClick={() => window.location.reload()}>
          Load the page again
        </button>
      </div>
    </main>
  );
}
