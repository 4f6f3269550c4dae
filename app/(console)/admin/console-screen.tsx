import { AppScreen } from "@/components/app-screen";
import { siteRoleOf } from "@/lib/accounts/site-roles";
import { SITE_ROLES } from "@/lib/platform/actor";
import { routes } from "@/lib/platform/routes";
import { currentSession, requestContext } from "@/lib/web/request/request";
import { SITE_ROLE_NAMES } from "@/lib/web/wording/console";
import type { ComponentProps, ReactNode } from "react";

/** Whom the pages admit that only show things. Each page still calls its own guard. */
export const READERS = ["operator", "auditor"] as const;

const OPERATORS = ["operator"] as const;

const PAGES = {
  [routes.admin]: { label: "Overview", icon: "overview", roles: READERS },
  [routes.adminUsers]: { label: "People", icon: "person", roles: SITE_ROLES },
  [routes.adminTeams]: { label: "All teams", icon: "teams", roles: READERS },
  [routes.adminApps]: { label: "Apps", icon: "apps", roles: READERS },
  [routes.adminSources]: { label: "Sources", icon: "sync", roles: READERS },
  [routes.adminReviews]: { label: "Reviews", icon: "review", roles: OPERATORS },
  [routes.adminReport]: { label: "2FA report", icon: "report", roles: READERS },
  [routes.adminAudit]: { label: "Audit log", icon: "log", roles: READERS },
  [routes.adminWebhooks]: { label: "Webhooks", icon: "webhook", roles: OPERATORS },
  [routes.adminMail]: { label: "Mail", icon: "mail", roles: OPERATORS },
  [routes.adminPolicy]: { label: "Policy", icon: "policy", roles: OPERATORS },
  [routes.adminBranding]: { label: "Branding", icon: "brand", roles: OPERATORS },
} as const;

export async function ConsoleScreen({
  tab,
  ...screen
}: ComponentProps<typeof AppScreen> & { tab: keyof typeof PAGES }): Promise<ReactNode> {
  const session = await currentSession();
  const role = session && siteRoleOf(session);
  const { db } = await requestContext();
  // What is not set up is not shown.
  const counts: Record<string, number> = {
    [routes.adminSources]: await db.source.count(),
    [routes.adminWebhooks]: await db.webhook.count(),
  };
  const links = Object.entries(PAGES)
    .filter(([href, { roles }]) => roles.some((each) => each === role) && (href === tab || counts[href] !== 0))
    .map(([href, { label, icon }]) => ({ label, icon, href, current: href === tab }));
  const title = role === "operator" || !role ? "Operator console" : SITE_ROLE_NAMES[role];
  return <AppScreen {...screen} section={{ label: title, title, links }} />;
}
