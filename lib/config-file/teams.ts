import { asOperator } from "@/lib/accounts/permissions";
import { setProviderGroup, setTeamManaged } from "@/lib/operator/organisation/managed";
import { liftMandates, onTeam, setVerified } from "@/lib/operator/teams";
import { recordTeamEvent } from "@/lib/platform/audit/events";
import type { Transaction } from "@/lib/platform/context";
import type { Team } from "@/lib/platform/generated/client";
import { accepted, refused } from "@/lib/platform/outcome";
import { parseName } from "@/lib/platform/text/typed";
import { hasVouchedSlug, teamInFile } from "@/lib/teams/find";
import { saveTeamPolicy, type TeamPolicy, teamPolicy } from "@/lib/teams/policy";
import { parseSlug } from "@/lib/teams/slugs";
import { giveName, giveSlug, insertTeam } from "@/lib/teams/teams";
import { orRefuse, type Part, Refused, underKeys, underNames } from "./part";
import type { TeamEntry } from "./schema";

const POLICY = {
  require_2fa: "required",
  grace_days: "graceDays",
  require_passkey: "passkeysRequired",
  passkey_grace_days: "passkeyGraceDays",
  trusted_browsers: "trustedBrowsers",
  email_recovery: "emailRecovery",
  recovery_wait_hours: "recoveryWaitHours",
} as const satisfies Partial<Record<keyof TeamEntry, keyof TeamPolicy>>;

/** It has no `remove`: anyone may have made a team since the file was written. */
export const teams: Part<TeamEntry, Team> = {
  list: (tx) => tx.db.team.findMany({ orderBy: { slug: "asc" } }),
  nameOf: ({ slug }) => slug,

  async entryOf(tx, team) {
    const { slug, id, name, verified, managed, providerGroup, vouchedName, formerSlugs } = team;
    return {
      slug,
      id,
      name,
      verified,
      managed,
      ...(vouchedName !== null && { vouched_name: vouchedName }),
      ...(formerSlugs.length > 0 && { former_slugs: formerSlugs }),
      provider_group: providerGroup,
      ...underKeys(POLICY, await teamPolicy(tx, team)),
    };
  },

  async find(tx, { id, slug }) {
    const team = await teamInFile(tx, { id, slug: orRefuse(parseSlug(slug), "slug").slug });
    if (!team || (id ? team.id === id : hasVouchedSlug(team))) return team ?? undefined;
    const cause = id ? "Another team has that short name here." : "A user gave their team that short name.";
    throw new Refused(`${cause} If you mean that team, give its id: ${team.id}`, "slug");
  },

  async save(tx, entry, old) {
    const { slug } = orRefuse(parseSlug(entry.slug), "slug");
    const { name } = orRefuse(parseName(entry.name ?? old?.name ?? slug), "name");
    const { id, ...team } = old ?? (await found(tx, entry, name, slug));
    const { verified = team.verified, managed, provider_group: group } = entry;
    if (team.sourceName && name !== team.name)
      throw new Refused(refused("set-by-source", { item: team.sourceName }), "name");
    orRefuse(await onTeam(tx, id, (tx, locked) => giveName(tx, locked, name, null)), "name");
    orRefuse(await onTeam(tx, id, (tx, locked) => giveSlug(tx, locked, slug)), "slug");
    if (verified !== team.verified) orRefuse(await setVerified(tx, id, verified));
    if (managed !== undefined) orRefuse(await setTeamManaged(tx, id, managed), "managed");
    if (group !== undefined) orRefuse(await setProviderGroup(tx, id, group ?? ""), "provider_group");
    const policy = await teamPolicy(tx, { id, ...team });
    // This way tells its admins, who may have set them since the file was written.
    if (!(entry.require_2fa ?? policy.required) && !(entry.require_passkey ?? policy.passkeysRequired))
      orRefuse(await liftMandates(tx, id));
    const change = Object.entries(underNames(POLICY, entry)).filter(
      ([name, value]) => policy[name as keyof TeamPolicy] !== value,
    );
    if (change.length > 0)
      orRefuse(await onTeam(tx, id, (tx, locked) => saveTeamPolicy(tx, locked, Object.fromEntries(change))));
    return { stored: await tx.db.team.findUniqueOrThrow({ where: { id } }) };
  },
};

async function found(
  tx: Transaction,
  { id, verified = true, managed = true, vouched_name: vouchedName, former_slugs: formerSlugs }: TeamEntry,
  name: string,
  slug: string,
): Promise<Team> {
  const made = await asOperator(tx, async (tx) => {
    // One with no id must be known again by its short name. One with an id may be a user's, and gains no standing.
    const team = await insertTeam(tx, name, [slug], { id, verified, managed, imported: !id, vouchedName, formerSlugs });
    if (team) await recordTeamEvent(tx, team, null, "team.created");
    return team ? accepted({ team }) : refused("slug-taken");
  });
  return orRefuse(made, "slug").team;
}
