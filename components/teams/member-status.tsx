import { type Tone, Badge } from "@/components/display/notice";
import { type Count, Counts } from "@/components/lists/list-filters";
import type { MemberFilter, MemberStatus, Rollout } from "@/lib/teams/rollout/members";
import { useTranslator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import type { ReactNode } from "react";

const TONES: Partial<Record<MemberStatus, Tone>> = {
  enrolled: "success",
  "in-grace": "info",
  overdue: "danger",
  locked: "warning",
};

export function StatusBadge({ status }: { status: MemberStatus }): ReactNode {
  const t = useTranslator();
  return <Badge tone={TONES[status]}>{t(`status.${status}`)}</Badge>;
}

/** Here "enrolled" and "not enrolled" are the two sides of the headline, whatever else is true of a member. */
export async function requestedMemberFilter(): Promise<MemberFilter> {
  const [term, status] = [await queryParameter("q"), await queryParameter("status")];
  return status === "enrolled" || status === "not-enrolled"
    ? { term, enrolled: status === "enrolled" }
    : { term, status };
}

/** Enrolled and not enrolled add up to all. The others are among those two, but for the disabled. */
export function MemberCounts({ rollout: { members, enrolled, byStatus } }: { rollout: Rollout }): ReactNode {
  const t = useTranslator();
  const of = (status: MemberStatus, count: number = byStatus[status] ?? 0): Count => ({
    status,
    label: t(`status.${status}`),
    count,
    tone: TONES[status],
  });
  return (
    <Counts
      counts={[
        { status: "", label: t("members.all"), count: members + (byStatus.disabled ?? 0) },
        of("enrolled", enrolled),
        { ...of("not-enrolled", members - enrolled), label: t("members.without-2fa") },
        of("overdue"),
        of("in-grace"),
        of("locked"),
        ...(byStatus.disabled ? [of("disabled")] : []),
      ]}
    />
  );
}
