import { findMembers } from "@/lib/teams/rollout/members";
import { decodeCursor, encodeCursor, endpoint } from "@/lib/web/api/endpoint";
import { operations } from "@/lib/web/api/spec";

export const GET = endpoint(operations.listMembers, async (ctx, { account }, { cursor, limit, status }) => {
  const { items, next } = await findMembers(ctx, account.teamId, { status }, decodeCursor(cursor), limit);
  return {
    items: items.map((member) => ({
      ...member,
      joinedAt: member.joinedAt.toISOString(),
      deadline: member.deadline?.toISOString() ?? null,
    })),
    nextCursor: encodeCursor(next),
  };
});
