import { setTeamPolicy, teamPolicy } from "@/lib/teams/policy";
import { endpoint } from "@/lib/web/api/endpoint";
import { problem } from "@/lib/web/api/problem";
import { operations } from "@/lib/web/api/spec";

export const GET = endpoint(operations.getPolicy, (ctx, { sponsor }) => teamPolicy(ctx, sponsor.team));

export const PATCH = endpoint(operations.updatePolicy, async (ctx, { sponsor }, change) => {
  const outcome = await setTeamPolicy(ctx, sponsor, change);
  return outcome.ok ? outcome.policy : problem(403, outcome.code);
});
