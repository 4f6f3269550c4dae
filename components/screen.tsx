import { sharedPlatform } from "@/lib/platform/platform";
import { routes } from "@/lib/platform/routes";
import { requestUrl } from "@/lib/web/request";
import { arrivalFor } from "@/lib/web/wording/arrivals";
import type { ReactNode } from "react";
import { Notice } from "./notice";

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
  const { APP_NAME } = sharedPlatform().config;
  const arrival = arrivalFor((await requestUrl()).query.get("notice"));
  return (
    <>
      <title>{`${title} · ${APP_NAME}`}</title>
      <header className="masthead">
        <a className="brand" href={routes.home}>
          {APP_NAME}
        </a>
        {nav && <nav aria-label="Main">{nav}</nav>}
      </header>
      <main className={`screen stack ${layout}`}>
        {banners}
        <div className={layout === "sections" ? "stack" : "stack card"}>
          {above}
          <div className="stack tight">
            <h1>{title}</h1>
            {lead && <p className="muted">{lead}</p>}
          </div>
          {arrival && <Notice tone={arrival.tone}>{arrival.text}</Notice>}
          {children}
        </div>
      </main>
    </>
  );
}
