import { Confirm } from "@/components/forms/confirm";
import type { Subject } from "@/lib/platform/audit/events";
import type { Team } from "@/lib/platform/generated/client";
import { readable } from "@/lib/platform/text/email";
import type { ReactNode } from "react";
import { removeTeamMember } from "./actions";

export function RemoveFromTeam({ team, user }: { team: Team; user: Subject }): ReactNode {
  return (
    <Confirm
      action={removeTeamMember}
      hidden={{ team: team.id, user: user.id }}
      label="Remove"
      confirm="Remove from the team"
    >
      {readable(user.email)} leaves {team.name} and loses its apps, but keeps their account. They are told.
    </Confirm>
  );
}
