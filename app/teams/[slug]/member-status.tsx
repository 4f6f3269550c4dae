import type { Tone } from "@/components/notice";
import { Badge } from "@/components/notice";
import type { MemberFilter, MemberStatus } from "@/lib/rollout/members";
import { queryParameter } from "@/lib/web/request";
import type { ReactNode } from "react";

export const STATUS_NAMES: Record<MemberStatus, string> = {
  enrolled: "Enrolled",
  "in-grace": "In grace",
  overdue: "Overdue",
  locked: "Locked",
  "not-enrolled": "Not enrolled",
};

const TONES: Partial<Record<MemberStatus, Tone>> = {
  enrolled: "success",
  "in-grace": "info",
  overdue: "danger",
  locked: "warning",
};

export function StatusBadge({ status }: { status: MemberStatus }): ReactNode {
  return <Badge tone={TONES[status]}>{STATUS_NAMES[status]}</Badge>;
}

export async function requestedMemberFilter(): Promise<MemberFilter> {
  return { term: await queryParameter("q"), status: await queryParameter("status") };
}
