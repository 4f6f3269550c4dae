import { Screen } from "@/components/screen";
import type { ReactNode } from "react";

/**
 * Sends the browser on by a navigation of its own. A redirect would not do: after a form, the content security policy
 * forbids one that ends on another site, and Next's router would fetch the address rather than go there.
 */
export function Leaving({ title, to }: { title: string; to: string }): ReactNode {
  return (
    <Screen title={title}>
      <meta httpEquiv="refresh" content={`0;url=${to}`} />
      <p>
        <a href={to}>Continue</a> if nothing happens.
      </p>
    </Screen>
  );
}
