import { routes } from "@/lib/platform/routes";
import { destinationApp } from "@/lib/web/app-request";
import { signOut } from "@/lib/web/frame-actions";
import { currentSession, requestedNext, requestUrl } from "@/lib/web/request";
import type { ReactNode } from "react";
import { Banners } from "./banners";
import { Form, Submit } from "./form";
import { Screen, type ScreenProps } from "./screen";

/** The frame of a page for someone signed in. It is no guard: the page calls its own. */
export async function AppScreen({
  layout = "sections",
  ...screen
}: Omit<ScreenProps, "nav" | "banners">): Promise<ReactNode> {
  const session = await currentSession();
  const { path } = await requestUrl();
  const full = session?.standing === "full";
  const links = full
    ? [
        { href: routes.dashboard, label: "Dashboard", within: routes.dashboard },
        { href: routes.security, label: "Security", within: "/settings" },
        { href: routes.teams, label: "Teams", within: routes.teams },
        ...(session.operator ? [{ href: routes.admin, label: "Console", within: routes.admin }] : []),
      ]
    : [];
  const nav = (
    <>
      {links.map(({ href, label, within }) => (
        <a key={href} href={href} aria-current={path.startsWith(within) ? "true" : undefined}>
          {label}
        </a>
      ))}
      <Form action={signOut} hidden={{ next: (await destinationApp()) ? ((await requestedNext()) ?? "") : "" }}>
        <Submit look="link">Sign out</Submit>
      </Form>
    </>
  );
  return <Screen {...screen} layout={layout} nav={nav} banners={full && <Banners session={session} />} />;
}
