import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

/** For a page with several forms. Without JavaScript, sending one loads the page anew and empties the others. */
export function OneFormAtATime(): ReactNode {
  const t = useTranslator();
  return (
    <noscript>
      <p className="muted">{t("frame.one-form-at-a-time")}</p>
    </noscript>
  );
}
