import { ButtonLink } from "@/components/display/button-link";
import { GoOnWithFragment } from "@/components/frame/fragment";
import { Screen } from "@/components/frame/screen";
import { readable } from "@/lib/platform/text/email";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

/**
 * Sends the browser on by a navigation of its own. A redirect would not do: after a form, the content security policy
 * forbids one that ends on another site, and Next's router would fetch the address rather than go there.
 */
export function Leaving({ title, to, withFragment }: { title: string; to: string; withFragment?: boolean }): ReactNode {
  const t = useTranslator();
  const refresh = <meta httpEquiv="refresh" content={`0;url=${to}`} />;
  return (
    <Screen title={title}>
      {withFragment ? (
        <>
          <noscript>{refresh}</noscript>
          <GoOnWithFragment to={to} />
        </>
      ) : (
        refresh
      )}
      <p>{t.rich("app-sign-in.leaving", { link: to })}</p>
    </Screen>
  );
}

/** Where to go on by itself would trap someone who has pressed Back, and an error would be a false alarm. */
export function SignedIn({
  email,
  app,
  to,
  children,
}: {
  email: string;
  app: string;
  to: string;
  children?: ReactNode;
}): ReactNode {
  const t = useTranslator();
  return (
    <Screen title={t("app-sign-in.signed-in")} icon="person" lead={t.rich("home.lead", { email: readable(email) })}>
      {children}
      <ButtonLink href={to} primary>
        {t("app-sign-in.continue-to", { app })}
      </ButtonLink>
    </Screen>
  );
}
