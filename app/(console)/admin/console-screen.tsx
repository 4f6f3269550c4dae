import { AppScreen } from "@/components/app-screen";
import type { ScreenProps } from "@/components/screen";
import { Tabs } from "@/components/tabs";
import { routes } from "@/lib/platform/routes";
import type { ReactNode } from "react";

const tabs = {
  [routes.admin]: "Users",
  [routes.adminTeams]: "Teams",
  [routes.adminApps]: "Apps",
  [routes.adminReviews]: "Reviews",
  [routes.adminAudit]: "Audit log",
  [routes.adminMail]: "Unsent mail",
  [routes.adminPolicy]: "Policy",
};

export function ConsoleScreen({
  tab,
  ...screen
}: Pick<ScreenProps, "title" | "lead" | "children"> & { tab: keyof typeof tabs }): ReactNode {
  return <AppScreen {...screen} above={<Tabs label="Operator console" tabs={tabs} current={tab} />} />;
}
