import { requestedMemberFilter } from "@/components/teams/member-status";
import { allPages } from "@/lib/platform/database/paging";
import { type MemberRow, findMembers } from "@/lib/teams/rollout/members";
import { csvDownload } from "@/lib/web/download";
import { requireTeam } from "@/lib/web/session/session-guards";
import type { TeamPageProps } from "../team-screen";

export async function GET(_: Request, { params }: TeamPageProps): Promise<Response> {
  const { ctx, team } = await requireTeam((await params).slug, "admin");
  const filter = await requestedMemberFilter();
  return csvDownload<MemberRow>(
    `${team.slug}-members`,
    {
      email: (member) => member.email,
      role: (member) => member.role,
      status: (member) => member.status,
      deadline: (member) => member.deadline,
      joined: (member) => member.joinedAt,
      name: (member) => member.name,
    },
    allPages((cursor) => findMembers(ctx, team.id, filter, cursor, 5000)),
  );
}
