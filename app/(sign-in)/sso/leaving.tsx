import { GoOnWithFragment } from "@/components/frame/fragment";
import { Screen } from "@/components/frame/screen";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

/**
 * Sends the browser on by a navigation of its own. A redirect would not do: after a form, the content security policy
 * forbids one that ends on another site, and Next's router would fetch the address rather than go there.
 */
export function Leaving({ title, to, fragmentOf }: { title: string; to: string; fragmentOf?: string }): ReactNode {
  const t = useTranslator();
  const refresh = <meta httpEquiv="refresh" content={`0;url=${to}`} />;
  return (
    <Screen title={title}>
      {fragmentOf ? (
        <>
          <noscript>{refresh}</noscript>
          <GoOnWithFragment to={to} request={fragmentOf} />
        </>
      ) : (
        refresh
      )}
      <p>{t.rich("app-sign-in.leaving", { link: to })}</p>
    </Screen>
  );
}
