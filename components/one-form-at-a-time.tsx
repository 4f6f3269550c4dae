import type { ReactNode } from "react";

/** For a page with several forms. Without JavaScript, sending one loads the page anew and empties the others. */
export function OneFormAtATime(): ReactNode {
  return (
    <noscript>
      <p className="muted">
        Each button sends only its own part of this page. Send what you typed before you press another.
      </p>
    </noscript>
  );
}
