import { Badge } from "@/components/display/notice";
import { Select } from "@/components/forms/fields";
import { atLeast, roleName, ROLES } from "@/lib/teams/roles";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

/** Offers the roles that `own` may give. */
export function RoleSelect({ own, defaultValue }: { own: string; defaultValue?: string }): ReactNode {
  const t = useTranslator();
  const options = Object.fromEntries(
    ROLES.filter((role) => atLeast(own, role)).map((role) => [role, t(`role-choice.${role}`)]),
  );
  return <Select name="role" label={t("members.role")} options={options} defaultValue={defaultValue} />;
}

export function RoleBadge({ role }: { role: string }): ReactNode {
  const t = useTranslator();
  return <Badge>{t.text(roleName(role))}</Badge>;
}
