import { openInvitations } from "@/lib/teams/invitations/open";
import { invite } from "@/lib/teams/invitations/send";
import { findMember } from "@/lib/teams/roles";
import { serviceAccountsOf } from "@/lib/teams/service-accounts/accounts";
import { entryPoints, sourceFiles } from "@/test/entry-points";
import { dump } from "@/test/sql";
import { actionNamed, callAction } from "./support/actions";
import { expect, test } from "./support/fixtures";
import { seedKey, seedTeam } from "./support/teams";

/** The least role for each way into a team. */
const LEAST = {
  "page /teams/[slug]": "member",
  "page /teams/[slug]/audit": "admin",
  "page /teams/[slug]/invite": "admin",
  "page /teams/[slug]/members/[id]": "admin",
  "page /teams/[slug]/overrides": "admin",
  "page /teams/[slug]/policy": "admin",
  "page /teams/[slug]/service-accounts": "admin",
  "page /teams/[slug]/service-accounts/[id]": "admin",
  "page /teams/[slug]/settings": "admin",
  "GET /teams/[slug]/audit.csv": "admin",
  "GET /teams/[slug]/members.csv": "admin",
  "action adopt": "admin",
  "action approve": "admin",
  "action changeRole": "admin",
  "action decline": "admin",
  "action makeKey": "admin",
  "action makeServiceAccount": "admin",
  "action savePolicy": "admin",
  "action confirmPolicy": "admin",
  "action remind": "admin",
  "action remindEveryone": "admin",
  "action resend": "admin",
  "action saveTeamName": "admin",
  "action revoke": "admin",
  "action rotate": "admin",
  "action saveAllowlist": "admin",

  "action sendInvitations": "admin",
  "action withdraw": "admin",
  "action remove": "admin",
  "action removeServiceAccount": "admin",
  "action saveShortName": "owner",
  "action removeTeam": "owner",
  "action leave": "member",
};

const RANKS = ["stranger", "member", "admin", "owner"];

async function furnishedTeam(product, people, target) {
  const team = await seedTeam(product, { ...people, member: [people.member, target] });
  const ctx = await product.core();
  await seedKey(product, team);
  await invite(ctx, await findMember(ctx, { teamId: team.id, role: "owner" }), "invited@example.test", "member");
  const request = await ctx.db.override.create({
    data: { teamId: team.id, userId: target.account.id, origin: "", requestedAt: new Date() },
  });
  const [account] = await serviceAccountsOf(ctx, team.id);
  const [invitation] = (await openInvitations(ctx, { teamId: team.id })).items;
  const ids = {
    user: target.account.id,
    request: request.id,
    account: account.id,
    key: account.keys[0].id,
    invitation: invitation.id,
  };
  const texts = { name: "New", reason: "Seen.", role: "admin", emails: "new@example.test", allowlist: "192.0.2.1" };
  return {
    team,
    fields: { ...ids, ...texts, graceDays: "9", lifetimeDays: "9", overlapHours: "9", recoveryWaitHours: "9" },
  };
}

async function attempt(visitor, entry, slug, fields) {
  const [kind, name] = entry.split(" ");
  if (kind === "action") return callAction(visitor.page.request, actionNamed(name), { ...fields, team: slug });
  const path = name.replace("[slug]", slug).replace("[id]", name.includes("members") ? fields.user : fields.account);
  const response = await visitor.page.request.get(path, { maxRedirects: 0 });
  return { status: response.status(), body: await response.text() };
}

const rowsOf = async (product, team, fields) =>
  (await dump(product.databaseUrl()))
    .split("\n")
    .filter((row) => [team.id, fields.account].some((id) => row.includes(id)) && !/^\([^,]+,\d{4}-\d\d-\d\d,/.test(row))
    .sort();

test("the table names every page, route and action of a team", () => {
  expect(Object.keys(LEAST).sort()).toEqual(
    sourceFiles("app/(account)/teams/[slug]")
      .flatMap((file) => entryPoints(file).map(({ name }) => name))
      .sort(),
  );
});

test("each admits exactly the roles that it should", async ({ absent, product, unseen }) => {
  const people = {};
  for (const role of RANKS) people[role] = await (await unseen()).signedIn();
  const { stranger, ...inside } = people;

  for (const role of RANKS) {
    const { team, fields } = await furnishedTeam(product, inside, await absent());
    const allowed = ([, least]) => RANKS.indexOf(role) >= RANKS.indexOf(least);
    const before = await rowsOf(product, team, fields);
    for (const [entry] of Object.entries(LEAST).filter((row) => !allowed(row))) {
      expect((await attempt(people[role], entry, team.slug, fields)).status, `${role}: ${entry}`).toBe(404);
    }
    expect(await rowsOf(product, team, fields)).toEqual(before);
    for (const [entry] of Object.entries(LEAST).filter(allowed)) {
      // An owner who has just deleted the team has none to leave.
      if (role === "owner" && entry === "action leave") continue;
      const { status, redirect = "/teams" } = await attempt(people[role], entry, team.slug, fields);
      expect([status < 400, redirect.startsWith("/teams")], `${role}: ${entry}`).toEqual([true, true]);
    }
  }
  expect(await stranger.landsOn("/teams/no-such-team")).toBe(404);
});

test("the owner of one team can neither see nor touch another's data by its ids", async ({
  absent,
  product,
  unseen,
}) => {
  const [owner, member, target] = [await absent(), await absent(), await absent()];
  const { team, fields } = await furnishedTeam(product, { owner, member }, target);
  const rival = await (await unseen()).signedIn();
  const { slug } = await seedTeam(product, { owner: rival });

  const before = await rowsOf(product, team, fields);
  for (const entry of Object.keys(LEAST)) {
    const { body } = await attempt(rival, entry, slug, fields);
    for (const secret of [target.account.email, "invited@example.test"])
      expect(body.includes(secret), entry).toBe(false);
  }
  expect(await rowsOf(product, team, fields)).toEqual(before);
});
