"use client";

import { fillText } from "@/components/display/fill";
import { BareScreen } from "@/components/frame/bare-screen";
import { useFrameWords } from "@/components/frame/site-frame";
import type { ReactNode } from "react";

export default function ErrorPage({ error }: { error: Error & { digest?: string } }): ReactNode {
  const words = useFrameWords().errorPage;
  return (
    <BareScreen title={words.title} lead={words.lead}>
      {error.digest && <p className="muted small">{fillText(words.reference, { reference: error.digest })}</p>}
      <button type="button" className="button primary" onClick={() => window.location.reload()}>
        {words.reload}
      </button>
    </BareScreen>
  );
}
