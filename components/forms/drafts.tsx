"use client";

import { Notice } from "@/components/display/notice";
import { keepFragment } from "@/components/frame/fragment";
import { routes } from "@/lib/platform/routes";
import { type TypedValues, typedValues } from "@/lib/web/forms/typed-values";
import { usePathname } from "next/navigation";
import { createContext, type ReactNode, useContext, useEffect, useState } from "react";

interface Drafts {
  /** Each is all that one form held, its hidden fields too, by which the form knows it again. */
  drafts: TypedValues[];
  notice?: string;
  /** For a form that is being sent. */
  onSend(form: HTMLFormElement): void;
}

export const DraftContext = createContext<Drafts>({ drafts: [], onSend: () => undefined });

/** An action's redirect draws the page anew, which would empty its other forms. This outlasts it and a step-up, by path. */
const carried = new Map<string, TypedValues[]>();

/** Gives the page's forms what was typed into them and not sent: `restored` by the server, or carried over in the browser. */
export function DraftProvider({
  restored,
  notice,
  children,
}: {
  restored: TypedValues | undefined;
  /** Shown while there is a draft. */
  notice: string;
  children: ReactNode;
}): ReactNode {
  const path = usePathname();
  const [others] = useState(() => carried.get(path) ?? []);
  const [sent, setSent] = useState(false);
  useEffect(keepFragment, []);

  function onSend(sending: HTMLFormElement): void {
    const edited = [...document.forms].filter((form) => form !== sending && form.dataset.edited);
    // Whoever signs in next may be someone else.
    if (path === routes.login) carried.clear();
    carried.set(
      path,
      edited.map((form) => typedValues(new FormData(form))),
    );
    setSent(true);
  }

  const drafts = restored ? [...others, restored] : others;
  return (
    <DraftContext value={{ drafts, notice: drafts.length > 0 && !sent ? notice : undefined, onSend }}>
      {children}
    </DraftContext>
  );
}

export function DraftNotice(): ReactNode {
  const { notice } = useContext(DraftContext);
  return notice && <Notice tone="info">{notice}</Notice>;
}
