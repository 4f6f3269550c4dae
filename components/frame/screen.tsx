import type { Icon } from "@/components/display/icon";
import { Notice } from "@/components/display/notice";
import { DraftNotice, DraftProvider } from "@/components/forms/drafts";
import { stampHeaders } from "@/lib/platform/http/stamp-headers";
import { sharedPlatform } from "@/lib/platform/platform";
import { routes } from "@/lib/platform/routes";
import { requestedArrival } from "@/lib/web/forms/arrival";
import { requestedDraft } from "@/lib/web/forms/drafts";
import { ONLY_A_BUTTON } from "@/lib/web/forms/typed-values";
import { translator } from "@/lib/web/language/language";
import { safePath } from "@/lib/web/request/destination";
import { requestUrl } from "@/lib/web/request/request";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { BrandMark } from "./brand";
import { OwnAddress } from "./own-address";

export interface ScreenProps {
  title: string;
  /** A sentence under the title. */
  lead?: ReactNode;
  /** Goes above the title, as a step indicator does. */
  above?: ReactNode;
  icon?: Icon;
  back?: { href: string; label: string };
  /** Beside the title. */
  actions?: ReactNode;
  /** "narrow" and "wide" are one card. In "sections" the children bring their own, and "full" gives them all the width. */
  layout?: "narrow" | "wide" | "sections" | "full";
  /** Lesser links, under the card. */
  beneath?: ReactNode;
  /** Takes the place of the plain masthead. */
  header?: ReactNode;
  banners?: ReactNode;
  /** For a page that says in its own words why the user is there. */
  silent?: boolean;
  children?: ReactNode;
}

/** The frame of every page: brand, title, and the notice that the redirect here asked for. */
export async function Screen({
  title,
  lead,
  above,
  icon,
  back,
  actions,
  layout = "narrow",
  beneath,
  header,
  banners,
  silent,
  children,
}: ScreenProps): Promise<ReactNode> {
  const { APP_NAME, APP_URL } = sharedPlatform().config;
  const arrival = !silent && (await requestedArrival());
  const { path } = await requestUrl();
  const seemsAstray = Boolean((await headers()).get(stampHeaders.astray));
  const restored = await requestedDraft();
  const t = await translator();
  return (
    <DraftProvider
      restored={restored}
      notice={t(restored ? (restored[ONLY_A_BUTTON] ? "draft.press-again" : "draft.restored") : "draft.carried")}
    >
      <title>{`${title} · ${APP_NAME}`}</title>
      {header ?? (
        <header className="masthead">
          <BrandMark />
        </header>
      )}
      <main className={`screen stack ${layout}`}>
        <OwnAddress
          origin={APP_URL}
          path={safePath(path) ?? routes.home}
          seemsAstray={seemsAstray}
          words={t.patterns("own-address")}
        />
        {banners}
        <div className={layout === "narrow" || layout === "wide" ? "stack card" : "stack"}>
          {back && (
            <a className="back small" data-icon="back" href={back.href}>
              {back.label}
            </a>
          )}
          {above}
          <div className="heading">
            <div className="stack">
              {icon && <span className="emblem" data-icon={icon} />}
              <h1>{title}</h1>
              {lead && <p className="muted">{lead}</p>}
            </div>
            {actions && <div className="row">{actions}</div>}
          </div>
          {arrival && <Notice tone={arrival.tone}>{arrival.text}</Notice>}
          <DraftNotice />
          {children}
        </div>
        {beneath && <div className="beneath row">{beneath}</div>}
      </main>
    </DraftProvider>
  );
}
