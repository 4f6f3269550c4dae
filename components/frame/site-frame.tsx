"use client";

import type { Patterns } from "@/lib/platform/language/translator";
import { createContext, useContext, useEffect, type ComponentProps, type ReactNode } from "react";
import { LanguageSwitch } from "./language-switch";

/**
 * What any page may have to show without the server's help: a form that got no answer, an error, or "not found".
 * All other words come as props.
 */
interface FrameWords {
  brand: ReactNode;
  form: Patterns<"form">;
  errorPage: Patterns<"error-page">;
  notFound: Patterns<"not-found">;
}

interface SiteFrameProps {
  words: FrameWords;
  support: ReactNode;
  languages: ComponentProps<typeof LanguageSwitch>;
  zoneCookie: string;
  children: ReactNode;
}

const Words = createContext<FrameWords | undefined>(undefined);

const YEAR_SECONDS = 365 * 24 * 60 * 60;

/** Around every page. It also tells the server the reader's time zone, which no request header does. */
export function SiteFrame({ words, support, languages, zoneCookie, children }: SiteFrameProps): ReactNode {
  useEffect(() => {
    const zone = encodeURIComponent(Intl.DateTimeFormat().resolvedOptions().timeZone);
    document.cookie = `${zoneCookie}=${zone}; Path=/; Max-Age=${YEAR_SECONDS}; SameSite=Lax${location.protocol === "https:" ? "; Secure" : ""}`;
  }, [zoneCookie]);
  return (
    <Words value={words}>
      {children}
      <footer className="support">{support}</footer>
      <LanguageSwitch {...languages} />
    </Words>
  );
}

export function useFrameWords(): FrameWords {
  const words = useContext(Words);
  if (!words) throw new Error("This is drawn outside the root layout.");
  return words;
}
