"use client";

import { type ReactNode, useEffect } from "react";

// The part of an address after its # follows redirects, but no server sees it and the first form drops it.
// So the browser keeps it for an hour, under the path that it belongs to. A mailed link's new tab finds it there too.

const PREFIX = "sallyport.fragment:";
const KEPT_MS = 60 * 60 * 1000;

/** On every page: a detour keeps it, and the destination gets it back. */
export function keepFragment(): void {
  const store = storage();
  if (!store) return;
  for (const key of Object.keys(store))
    if (key.startsWith(PREFIX) && parseInt(store.getItem(key) ?? "") < Date.now() - KEPT_MS) store.removeItem(key);
  const path = destinationOf(location.pathname + location.search);
  const kept = keptFor(path);
  if (path !== location.pathname || path.startsWith("/sso/")) {
    if (location.hash) store.setItem(PREFIX + path, Date.now() + location.hash);
  } else if (kept) {
    store.removeItem(PREFIX + path);
    if (!location.hash) location.replace(kept);
  }
}

function destinationOf(address: string): string {
  const [path = "", ...query] = address.split("?");
  const next = new URLSearchParams(query.join("?")).get("next");
  return next ? destinationOf(next) : path;
}

function keptFor(path: string): string | undefined {
  return storage()
    ?.getItem(PREFIX + path)
    ?.replace(/^\d+/, "");
}

export function GoOnWithFragment({ to }: { to: string }): ReactNode {
  useEffect(() => location.replace(to + (keptFor(location.pathname) ?? location.hash)), [to]);
  return null;
}

/** A browser that blocks storage throws at the very mention of it. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}
