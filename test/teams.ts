import { transaction } from "@/lib/platform/context";
import { openInvitations } from "@/lib/teams/invitations/open";
import { invite } from "@/lib/teams/invitations/send";
import { addMember } from "@/lib/teams/members";
import { setTeamPolicy } from "@/lib/teams/policy";
import { findMember } from "@/lib/teams/roles";
import { createServiceAccount } from "@/lib/teams/service-accounts/accounts";
import { foundTeam } from "@/lib/teams/teams";
import { randomUUID } from "node:crypto";
import { byAdmin } from "./actors";
import { enrolledPerson } from "./people";
import { type World, ok } from "./world";

/** A team with an owner who has 2FA, and the steps that tests take in it. */
export async function newTeam(world: World, name = "Acme") {
  const owner = await enrolledPerson(world);
  const { team } = ok(await transaction(world.ctx, (tx) => foundTeam(tx, owner, { name, slug: "", verified: false })));
  const made = {
    ...team,
    owner,
    member: (person = owner) => findMember(world.ctx, { teamId: team.id, userId: person.id }),
    async invitation(person, role = "member", by = owner) {
      ok(await invite(world.ctx, await made.member(by), person.email, role));
      return (await openInvitations(world.ctx, { email: person.email })).items.find(({ teamId }) => teamId === team.id);
    },
    async add(person, role = "member") {
      await transaction(world.ctx, (tx) => addMember(tx, team, person, role));
      return person;
    },
    /** Made in this session of one of its admins. */
    async key(session, scopes = ["read", "write"]) {
      const [by, form] = [await made.member(session.user), { name: randomUUID(), allowlist: "" }];
      return ok(await createServiceAccount(byAdmin(world.ctx, session), by, form, { scopes, lifetimeDays: 365 })).key;
    },
    setPolicy: async (change) => ok(await setTeamPolicy(world.ctx, await made.member(), change)),
    require: (graceDays: number) => made.setPolicy({ required: true, graceDays }),
  };
  return made;
}
