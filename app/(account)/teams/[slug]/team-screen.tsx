import { AppScreen } from "@/components/app-screen";
import { Badge } from "@/components/notice";
import type { ScreenProps } from "@/components/screen";
import { Tabs } from "@/components/tabs";
import type { Team } from "@/lib/platform/generated/client";
import { routes } from "@/lib/platform/routes";
import type { ReactNode } from "react";

const PAGES = {
  "": "Rollout",
  invite: "Invite",
  policy: "Policy",
  overrides: "Overrides",
  "service-accounts": "Service accounts",
  audit: "Audit log",
};

export interface TeamPageProps {
  params: Promise<{ slug: string }>;
}

export function TeamScreen({
  team,
  tab,
  ...screen
}: Pick<ScreenProps, "title" | "lead" | "children"> & { team: Team; tab: keyof typeof PAGES }): ReactNode {
  const tabs = Object.fromEntries(Object.entries(PAGES).map(([page, name]) => [routes.team(team.slug, page), name]));
  const above = (
    <div className="stack tight">
      <p>
        <strong>{team.name}</strong> {team.verified && <Badge tone="success">Verified</Badge>}
      </p>
      <Tabs label="Team" tabs={tabs} current={routes.team(team.slug, tab)} />
    </div>
  );
  return <AppScreen {...screen} above={above} />;
}
