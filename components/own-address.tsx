"use client";

import type { ReactNode } from "react";
import { Notice } from "./notice";
import { useHydrated } from "./use-hydrated";

/**
 * Cookies, passkeys and mailed links all belong to APP_URL. Only the browser knows for sure where it is, so without
 * JavaScript the server's guess is shown, in words that stay true if it is wrong.
 */
export function OwnAddress({
  origin,
  path,
  seemsAstray,
}: {
  origin: string;
  path: string;
  seemsAstray: boolean;
}): ReactNode {
  const hydrated = useHydrated();
  const notice = (opening: string): ReactNode => (
    <Notice tone="warning">
      {opening} Signing in and passkeys may work only at <a href={origin + path}>{origin}</a>
    </Notice>
  );
  if (hydrated) return location.origin !== origin && notice("You have opened this site by another address.");
  return seemsAstray && <noscript>{notice("Check your address bar.")}</noscript>;
}
