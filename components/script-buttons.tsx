"use client";

import { useState, type ReactNode } from "react";
import { useHydrated } from "./use-hydrated";

export function CopyButton({ text, children }: { text: string; children: ReactNode }): ReactNode {
  const [result, setResult] = useState<string>();

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setResult("Copied");
    } catch {
      setResult("Can't copy here: select the text instead");
    }
    setTimeout(() => setResult(undefined), 3000);
  }

  return (
    <button type="button" className="button needs-script" disabled={!useHydrated()} onClick={copy} aria-live="polite">
      {result ?? children}
    </button>
  );
}

export function PrintButton(): ReactNode {
  return (
    <button type="button" className="button needs-script" disabled={!useHydrated()} onClick={() => window.print()}>
      Print
    </button>
  );
}
