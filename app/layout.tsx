import { BrandMark, supportWords } from "@/components/frame/brand";
import { SiteFrame } from "@/components/frame/site-frame";
import { cookieSpec } from "@/lib/accounts/sessions/cookie";
import { USUAL_ACCENT } from "@/lib/platform/brand/palette";
import { languageNames } from "@/lib/platform/language/catalogue";
import { sharedPlatform } from "@/lib/platform/platform";
import { routes, withQuery } from "@/lib/platform/routes";
import { translator } from "@/lib/web/language/language";
import { requestUrl } from "@/lib/web/request/request";
import type { ReactNode } from "react";
import "./styles/all.css";
import icon from "./styles/icon.svg";

// Every response carries its own nonce, so no page can be rendered ahead of time.
export const dynamic = "force-dynamic";

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { accent, logo, version } = sharedPlatform().brand.current();
  const squarish = logo && logo.width <= 1.5 * logo.height;
  const t = await translator();
  return (
    <html lang={t.language} dir={t.direction}>
      <head>
        <link rel="icon" href={squarish ? withQuery(routes.logo, { v: version }) : icon.src} />
        {accent !== USUAL_ACCENT && <link rel="stylesheet" href={withQuery(routes.theme, { v: version })} />}
      </head>
      <body>
        <SiteFrame
          words={{
            brand: <BrandMark />,
            form: t.patterns("form"),
            errorPage: t.patterns("error-page"),
            notFound: t.patterns("not-found"),
          }}
          support={supportWords(t)}
          languages={{
            label: t("frame.language"),
            names: languageNames(),
            current: t.preferred,
            back: (await requestUrl()).path,
            note: t.inConsole ? t("frame.console-in-english") : undefined,
          }}
          zoneCookie={cookieSpec("zone").name}
        >
          {children}
        </SiteFrame>
      </body>
    </html>
  );
}
