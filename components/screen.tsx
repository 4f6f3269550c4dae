import { sharedPlatform } from "@/lib/platform/platform";
import { routes } from "@/lib/platform/routes";
import { requestedArrival } from "@/lib/web/arrival";
import { safePath } from "@/lib/web/destination";
import { requestedDraft } from "@/lib/web/drafts";
import { requestUrl } from "@/lib/web/request";
import { stampHeaders } from "@/lib/web/request-stamp";
import type { ReactNode } from "react";
import { DraftNotice, DraftProvider } from "./drafts";
import { Notice } from "./notice";
import { OwnAddress } from "./own-address";

import { headers } from "next/headers";

export interface ScreenProps {
  title: string;
  /** A sentence under the title. */
  lead?: ReactNode;
  /** Goes above the title, as a step indicator or a way back does. */
  above?: ReactNode;
  /** "narrow" and "wide" are one card; in "sections" the children bring their own. */
  layout?: "narrow" | "wide" | "sections";
  nav?: ReactNode;
  banners?: ReactNode;
  children?: ReactNode;
}

/** The frame of every page: masthead, title, and the notice that the redirect here asked for. */
export async function Screen({
  title,
  lead,
  above,
  layout = "narrow",
  nav,
  banners,
  children,
}: ScreenProps): Promise<ReactNode> {
  const { APP_NAME, APP_URL } = sharedPlatform().config;
  const arrival = await requestedArrival();
  const { path } = await requestUrl();
  const seemsAstray = Boolean((await headers()).get(stampHeaders.astray));
  const restored = await requestedDraft();
  return (
    <DraftProvider restored={restored}>
      <title>{`${title} · ${APP_NAME}`}</title>
      <header className="masthead">
        <a className="brand" href={routes.home}>
          {APP_NAME}
        </a>
        {nav && <nav aria-label="Main">{nav}</nav>}
      </header>
      <main className={`screen stack ${layout}`}>
        <OwnAddress origin={APP_URL} path={safePath(path) ?? routes.home} seemsAstray={seemsAstray} />
        {banners}
        <div className={layout === "sections" ? "stack" : "stack card"}>
          {above}
          <div className="stack tight">
            <h1>{title}</h1>
            {lead && <p className="muted">{lead}</p>}
          </div>
          {arrival && <Notice tone={arrival.tone}>{arrival.text}</Notice>}
          <DraftNotice />
          {children}
        </div>
      </main>
    </DraftProvider>
  );
}
