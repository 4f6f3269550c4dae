import { Badge } from "@/components/display/notice";
import { suitsApps } from "@/lib/accounts/usernames";
import type { UserSummary } from "@/lib/operator/users";
import type { ReactNode } from "react";

export function UserBadges({
  disabledAt,
  contestedAt,
  operator,
  highValue,
  enrolled,
  username,
}: UserSummary): ReactNode {
  return (
    <span className="row">
      {disabledAt && <Badge tone="danger">Disabled</Badge>}
      {contestedAt && <Badge tone="warning">Contested</Badge>}
      {operator && <Badge tone="info">Operator</Badge>}
      {!suitsApps(username) && <Badge tone="warning">Odd username</Badge>}
      {highValue && <Badge tone="info">High-value</Badge>}
      {enrolled ? <Badge tone="success">2FA on</Badge> : <Badge>2FA off</Badge>}
    </span>
  );
}
