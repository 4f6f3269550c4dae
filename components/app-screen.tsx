import { signOut } from "@/app/actions";
import { routes } from "@/lib/platform/routes";
import { currentSession, requestUrl } from "@/lib/web/request";
import type { ReactNode } from "react";
import { Form, Submit } from "./form";
import { Screen, type ScreenProps } from "./screen";

/** The frame of a page for someone signed in. It is no guard: the page calls its own. */
export async function AppScreen({ layout = "sections", ...screen }: Omit<ScreenProps, "nav">): Promise<ReactNode> {
  const session = await currentSession();
  const { path } = await requestUrl();
  const links = session?.standing === "full" ? [{ href: routes.dashboard, label: "Dashboard" }] : [];
  const nav = (
    <>
      {links.map(({ href, label }) => (
        <a key={href} href={href} aria-current={path.startsWith(href) ? "page" : undefined}>
          {label}
        </a>
      ))}
      <Form action={signOut}>
        <Submit look="link">Sign out</Submit>
      </Form>
    </>
  );
  return <Screen {...screen} layout={layout} nav={nav} />;
}
