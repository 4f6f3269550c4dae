"use client";

import { useEffect, type ReactNode } from "react";

/** For a step of the sign-in, which another tab may finish. The page then redirects, so this one goes on when it is next looked at. */
export function OnwardWhenSignedIn(): ReactNode {
  useEffect(() => {
    let asking = false;
    async function look(): Promise<void> {
      if (document.hidden || asking) return;
      asking = true;
      const answer = await fetch(location.href, { method: "HEAD", redirect: "manual" }).catch(() => undefined);
      asking = false;
      // A passkey's prompt gives the focus back just as this tab sends its own form.
      if (answer?.type === "opaqueredirect" && !document.querySelector('[aria-busy="true"]')) location.reload();
    }
    const listening = new AbortController();
    document.addEventListener("visibilitychange", look, listening);
    window.addEventListener("focus", look, listening);
    return () => listening.abort();
  }, []);
  return null;
}
