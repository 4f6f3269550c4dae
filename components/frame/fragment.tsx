"use client";

import { type ReactNode, useEffect } from "react";

// The part of an address after its # follows redirects, but no server sees it and the first form drops it.
// So the tab keeps it while its user signs in on the way to an app.

const KEY = "sallyport.fragment";

export function keepFragment(): void {
  const request = /\/sso\/([\w-]+)/.exec(new URLSearchParams(location.search).get("next") ?? "")?.[1];
  if (request && location.hash) storage()?.setItem(`${KEY}.${request}`, location.hash);
}

export function GoOnWithFragment({ to, request }: { to: string; request: string }): ReactNode {
  useEffect(() => location.replace(to + (storage()?.getItem(`${KEY}.${request}`) ?? location.hash)), [to, request]);
  return null;
}

/** A browser that blocks storage throws at the very mention of it. */
function storage(): Storage | undefined {
  try {
    return sessionStorage;
  } catch {
    return undefined;
  }
}
