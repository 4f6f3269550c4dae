"use client";

import { fill } from "@/components/display/fill";
import { Notice } from "@/components/display/notice";
import { useHydrated } from "@/components/forms/use-hydrated";
import type { Patterns } from "@/lib/platform/language/translator";
import type { ReactNode } from "react";

/**
 * Cookies, passkeys and mailed links all belong to APP_URL. Only the browser knows for sure where it is, so without
 * JavaScript the server's guess is shown, in words that stay true if it is wrong.
 */
export function OwnAddress({
  origin,
  path,
  seemsAstray,
  words,
}: {
  origin: string;
  path: string;
  seemsAstray: boolean;
  words: Patterns<"own-address">;
}): ReactNode {
  const hydrated = useHydrated();
  const notice = (pattern: string): ReactNode => (
    <Notice tone="warning">
      {fill(pattern, {
        address: (
          <a href={origin + path} dir="ltr">
            {origin}
          </a>
        ),
      })}
    </Notice>
  );
  if (hydrated) return location.origin !== origin && notice(words.astray);
  return seemsAstray && <noscript>{notice(words.check)}</noscript>;
}
