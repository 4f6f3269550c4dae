import { SITE_ROLES } from "@/lib/platform/actor";
import { documentOwner } from "@/lib/recovery/reviews/reviews";
import { addWebhook } from "@/lib/webhooks/webhooks";
import { byCommand } from "@/test/actors";
import { entryPoints, sourceFiles } from "@/test/entry-points";
import { dump } from "@/test/sql";
import { randomUUID } from "node:crypto";
import { actionNamed, callAction } from "./support/actions";
import { expect, test } from "./support/fixtures";
import { registerApp } from "./support/relying-party";
import { seedTeam } from "./support/teams";

const [OPERATOR, HELPERS, READERS, ALL] = [
  ["operator"],
  ["operator", "help-desk"],
  ["operator", "auditor"],
  SITE_ROLES,
];

/** The roles for each way into the console. */
const ROLES = {
  "page /admin": ALL,
  "page /admin/users": ALL,
  "page /admin/users/[id]": ALL,
  "action helpUser": HELPERS,
  "action decideOnHelp": HELPERS,
  ...Object.fromEntries(
    [
      ...[
        "page /admin/teams",
        "page /admin/teams/[id]",
        "page /admin/apps",
        "page /admin/apps/[id]",
        "page /admin/sources",
      ],
      ...["page /admin/audit", "GET /admin/audit.csv", "GET /admin/users.csv"],
      ...["GET /admin/audit.jsonl", "page /admin/report", "GET /admin/report.csv"],
      ...["page /admin/apps/[id]/access", "GET /admin/apps/[id]/access.csv"],
    ].map((entry) => [entry, READERS]),
  ),
  ...Object.fromEntries(
    [
      ...[
        "users/invite",
        "sources/uploads/[id]",
        "reviews",
        "reviews/[id]",
        "mail",
        "policy",
        "branding",
        "webhooks",
        "webhooks/[id]",
      ].map((path) => `page /admin/${path}`),
      "GET /admin/reviews/[id]/document",
      ...`hideChecklist saveBranding saveSitePolicy retry retryAll discard tryMail invitePeople resendToPerson withdrawFromPerson
        registerApp saveApp renewAppSecret rotateKeyOfProvider rotateKeyForSaml moveSamlApp deleteApp uploadSheet applySheet deleteSource decide
        syncDirectoryNow testDirectory makeScimToken endScimTokens saveProviderGroup
        changeVerified liftRequirements nameTeamOwner addTeamMember removeTeamMember changeTeamManaged deleteTeamAsOperator
        saveProfile changeUsersAddress sendUsersReset revokeUsersPassword changeHighValue liftUsersDuty endUsersSessions
        cancelUsersRecovery resetUser settleAccount changeSeveral changeManaged saveDates saveSiteRole resendUsersInvitation
        createWebhook saveWebhook sendTestEvent retryWebhook replaceWebhookSecret deleteWebhook
        changeDisabled deleteUsersAccount`
        .split(/\s+/)
        .map((name) => `action ${name}`),
    ].map((entry) => [entry, OPERATOR]),
  ),
};

test("the table names every page, route and action of the console", () => {
  expect(Object.keys(ROLES).sort()).toEqual(
    sourceFiles("app/(console)")
      .flatMap((file) => entryPoints(file).map(({ name }) => name))
      .sort(),
  );
});

test("each admits exactly the roles that it should, and shows them no form that it would refuse", async ({
  absent,
  ownProduct,
  unseen,
}) => {
  const product = await ownProduct();
  const ctx = await product.core();
  const target = await absent({ product, managed: true });
  const [team, app] = [
    await seedTeam(product, { owner: await absent({ product }), member: target }),
    await registerApp(product, { redirectUris: ["https://app.test/cb"] }),
  ];
  const review = { id: randomUUID(), userId: (await absent({ product })).account.id };
  await ctx.db.review.create({
    data: {
      ...review,
      contactEmail: "c@example.test",
      statement: "",
      documentType: "image/png",
      origin: "",
      filedAt: new Date(),
      confirmedAt: new Date(),
      sealedDocument: ctx.keyring.seal(Buffer.from("ID"), documentOwner(review)),
    },
  });
  await ctx.db.source.create({
    data: { name: "staff", kind: "sheet", state: "done", startedAt: new Date(), finishedAt: new Date() },
  });
  const url = `${product.url}/api/live`;
  const { webhook } = await addWebhook(byCommand(ctx), { url, types: ["webhook.tested"], allowsHttp: false });
  const ids = {
    users: target.account.id,
    teams: team.id,
    apps: app.id,
    reviews: review.id,
    uploads: "gone",
    webhooks: webhook.id,
  };
  const fields = {
    user: ids.users,
    [`user.${ids.users}`]: "on",
    team: ids.teams,
    app: ids.apps,
    review: ids.reviews,
    webhook: ids.webhooks,
    name: "staff",
    act: "end-sessions",
    why: "Asked.",
    choice: "enable",
    on: "true",
  };
  const stored = async () =>
    (await dump(product.databaseUrl()))
      .split("\n")
      .filter(
        (row) =>
          [...Object.values(ids), "staff"].some((id) => row.includes(id)) && !/^\([^,]+,\d{4}-\d\d-\d\d,/.test(row),
      )
      .sort();

  for (const role of ["none", "auditor", "help-desk", "operator"]) {
    const columns = role === "operator" ? { operator: true } : { siteRole: role === "none" ? null : role };
    const { request } = (await (await unseen({ product })).signedIn(columns)).page;
    async function attempt(entry) {
      const [kind, name] = entry.split(" ");
      if (kind === "action") return callAction(request, actionNamed(name), fields);
      const response = await request.get(
        name.replace(/(\w+)\/\[id\]/, (_, list) => `${list}/${ids[list]}`),
        { maxRedirects: 0 },
      );
      return { status: response.status(), body: await response.text() };
    }
    const [refused, admitted] = [false, true].map((is) =>
      Object.keys(ROLES).filter((entry) => ROLES[entry].includes(role) === is),
    );
    const before = await stored();
    for (const entry of refused) expect((await attempt(entry)).status, `${role}: ${entry}`).toBe(404);
    expect(await stored()).toEqual(before);

    const forbidden = refused
      .filter((entry) => entry.startsWith("action"))
      .map((entry) => actionNamed(entry.split(" ")[1]));
    for (const entry of admitted) {
      const { status, redirect = "/admin", body } = await attempt(entry);
      expect([status < 400, redirect.startsWith("/admin")], `${role}: ${entry}`).toEqual([true, true]);
      expect(
        forbidden.filter(({ id }) => body.includes(id)),
        `${role}: ${entry}`,
      ).toEqual([]);
    }
  }
});
