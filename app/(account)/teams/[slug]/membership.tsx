import { Section } from "@/components/display/section";
import { Confirm } from "@/components/forms/confirm";
import { RoleBadge } from "@/components/teams/role-select";
import type { Member } from "@/lib/teams/roles";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { leave, removeTeam } from "./actions";

export function Membership({ member: { team, role, adminTerm } }: { member: Member }): ReactNode {
  const t = useTranslator();
  const hidden = { team: team.slug };
  return (
    <Section title={t("membership.your-membership")} aside={<RoleBadge role={role} />}>
      <div className="row">
        <Confirm
          action={leave}
          hidden={hidden}
          label={t("membership.leave-team")}
          confirm={t("common.leave-this-team")}
        >
          {t("membership.leave-warning")} {adminTerm && t("membership.leave-keys-warning")}
        </Confirm>
        {role === "owner" && (
          <Confirm
            action={removeTeam}
            hidden={hidden}
            label={t("membership.delete-team")}
            confirm={t("membership.delete-confirm")}
          >
            {t("membership.delete-warning")}
          </Confirm>
        )}
      </div>
    </Section>
  );
}
