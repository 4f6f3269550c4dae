import { appsNamed, isSecretOf, updateApp } from "@/lib/apps/apps";
import { APP_SETTINGS } from "@/lib/apps/settings";
import { deleteAnyTeam, setVerified } from "@/lib/operator/teams";
import { siteChoices } from "@/lib/policy/site";
import { setSlug } from "@/lib/teams/teams";
import { findWebhook, secretOf } from "@/lib/webhooks/webhooks";
import { byCommand } from "@/test/actors";
import { personWithRole } from "@/test/sources";
import { dump } from "@/test/sql";
import { newTeam } from "@/test/teams";
import { ok, setUpWorld } from "@/test/world";
import { randomBytes, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { applyConfig } from "./apply";
import { asYaml, exportConfig } from "./export";
import { readConfigFile } from "./read";
import { KEYS } from "./schema";

const world = setUpWorld();
const unique = () => `x${randomUUID().slice(0, 8)}`;
const appOf = async (name) => (await appsNamed(world.ctx, name))[0];
const stored = async () => (await dump(world.url)).split("\n").sort();

async function apply(text, options = {}, ctx = byCommand(world.ctx)) {
  const { file, lineOf } = ok(readConfigFile(text));
  const applied = await applyConfig(ctx, file, options);
  return applied.ok ? applied.changes : `${lineOf(applied.path)}: ${applied.why.code ?? applied.why}`;
}

test("applies the manual's example, shows the same plan in a dry run, and changes nothing the second time", async () => {
  const text = /```yaml\n(.*?)```/s.exec(readFileSync("docs/config-file.md", "utf8"))[1];
  const env = { LEDGER_SECRET: randomBytes(32).toString("hex") };
  expect(await apply(text)).toBe("10: The variable LEDGER_SECRET is not set.");
  const before = await stored();
  const summary = (changes) => changes.map(({ action, kind, name }) => `${action} ${kind} ${name}`);
  const planned = summary(await apply(text, { env, dryRun: true }));
  expect([planned, await stored()]).toEqual([
    ["change policy of the site", "add team finance", "add app Ledger"],
    before,
  ]);

  const changes = await apply(text, { env });
  expect([summary(changes), JSON.stringify(changes).includes(env.LEDGER_SECRET)]).toEqual([planned, false]);
  const app = await appOf("Ledger");
  expect([app.limited, app.requiresFactor, await isSecretOf(world.ctx, app, env.LEDGER_SECRET)]).toEqual([
    true,
    true,
    true,
  ]);
  const after = await stored();
  expect([await apply(text, { env }), await apply(asYaml(await exportConfig(world.ctx))), await stored()]).toEqual([
    [],
    [],
    after,
  ]);
});

test("an entry that is spelt otherwise than it is stored is no change, and what it leaves out stays", async () => {
  const name = unique();
  const text = `apps: [{ name: ${name}, proxy: "https://${name}.test/", public_paths: [/feed/] }]`;
  await apply(text);
  ok(await updateApp(byCommand(world.ctx), (await appOf(name)).id, { requiresPasskey: true }));
  const before = await stored();
  expect([await apply(text), await stored()]).toEqual([[], before]);
  expect(await apply(`apps: [{ name: ${name}, public_paths: [] }]`)).toMatchObject([
    { keys: { public_paths: { from: ["/feed"], to: [] } } },
  ]);
});

test("changes nothing if a later entry is refused, or for anyone but an operator", async () => {
  const [before, slug] = [await siteChoices(world.ctx), unique()];
  const start = `policy:\n  stay_signed_in: 7\nteams:\n  - slug: ${slug}\n`;
  expect(await apply(`${start}apps:\n  - name: Broken\n    redirect_uris: [nonsense]`)).toBe("6: uri-unusable");
  expect(await apply(`${start}  - slug: ${slug}`)).toBe("5: An earlier entry is about the same team.");
  const { ctx } = await personWithRole(world, "auditor");
  for (const text of [
    start,
    `teams: [{ slug: ${slug} }]`,
    "webhooks: [{ url: https://a.test }]",
    "apps: [{ name: A, device_flow: true }]",
  ])
    expect(await apply(text, {}, ctx)).toBe("1: not-permitted");
  expect([await siteChoices(world.ctx), await world.ctx.db.team.count({ where: { slug } })]).toEqual([before, 0]);
});

test("takes no team over by a short name that a user gave it", async () => {
  const [own, verified, slug] = [await newTeam(world, unique()), await newTeam(world, unique()), unique()];
  ok(await setVerified(byCommand(world.ctx), verified.id, true));
  ok(await setSlug(world.ctx, await verified.member(), slug));
  for (const taken of [own.slug, slug])
    expect(await apply(`teams: [{ slug: ${taken}, verified: true }]`)).toMatch(/^1: A user gave their team/);
  expect(await apply(`teams: [{ slug: ${own.slug}, id: ${own.id}, name: Ours, require_2fa: true }]`)).toMatchObject([
    { keys: { name: { to: "Ours" }, require_2fa: { from: false, to: true } } },
  ]);
});

test("gives an app to a user's team only by its id, and takes no team for one with another id", async () => {
  const [own, slug] = [await newTeam(world, unique()), unique()];
  const app = (key) => `apps: [{ name: ${unique()}, device_flow: true, ${key} }]`;
  for (const key of [`teams: [${own.slug}]`, `groups: [admins=${own.slug}]`])
    expect(await apply(app(key))).toMatch(/^1: A user gave their team/);
  expect(await apply(`teams: [{ slug: ${own.slug}, id: ${own.id} }]\n${app(`teams: [${own.slug}]`)}`)).toHaveLength(1);
  await apply(`teams: [{ slug: ${slug} }]`);
  expect(await apply(`teams: [{ slug: ${slug}, id: ${randomUUID()}, managed: false }]`)).toMatch(/^1: Another team/);
});

test("tells a team's admins when it lifts their mandate", async () => {
  const team = await newTeam(world);
  await team.require(5);
  await apply(`teams: [{ slug: ${team.slug}, id: ${team.id}, require_2fa: false }]`);
  expect(await world.takeSubjects(team.owner.email)).toHaveLength(1);
});

test("turns passwords off on a site that has no operator yet", async () => {
  await world.ctx.db.user.updateMany({ data: { operator: false } });
  expect(await apply("policy: { passwords: false }", { dryRun: true })).toMatchObject([
    { keys: { passwords: { to: false } } },
  ]);
});

test("removes an app or a webhook only when asked, and never a team", async () => {
  const [name, team] = [unique(), await newTeam(world)];
  await apply(`apps: [{ name: ${name}, device_flow: true }]\nwebhooks: [{ url: "https://${name}.test/" }]`);
  const left = async () =>
    [await appOf(name), await findWebhook(world.ctx, `https://${name}.test/`), await team.member()].map(Boolean);
  expect([await apply("teams: []\napps: []\nwebhooks: []"), await left()]).toEqual([[], [true, true, true]]);
  await apply("teams: []\nwebhooks: []", { prune: true });
  expect(await left()).toEqual([true, false, true]);
  await apply("apps: []", { prune: true });
  expect(await left()).toEqual([false, false, true]);
});

test("shows a new secret once, takes one from a variable unless it is weak, and exports none", async () => {
  const name = unique();
  const text = (more = () => "") =>
    `apps: [{ name: ${name}, radius: [10.1.0.1] ${more("VPN")}}]\nwebhooks: [{ url: "https://${name}.test/" ${more("HOOK")}}]`;
  const made = (await apply(text())).map(({ secret }) => secret);
  expect(made).toEqual([expect.stringMatching(/^\w{32}$/), expect.stringMatching(/^whsec_/)]);
  const named = text((variable) => `, secret_env: ${variable}`);
  const env = { VPN: "r".repeat(32), HOOK: `whsec_${randomBytes(24).toString("base64")}` };
  expect(await apply(named, { env: { ...env, VPN: "short" } })).toMatch(/^1: VPN must have 32/);
  expect(await apply(named, { env: { ...env, HOOK: "whsec_AAAA" } })).toMatch(/^2: HOOK must be/);
  expect([(await apply(named, { env })).length, await apply(named, { env })]).toEqual([2, []]);
  expect(secretOf(world.ctx, await findWebhook(world.ctx, `https://${name}.test/`))).toBe(env.HOOK);
  expect(await isSecretOf(world.ctx, await appOf(name), env.VPN)).toBe(true);
  expect(JSON.stringify(await exportConfig(world.ctx))).not.toMatch(/whsec_|rrrr|secret/i);
});

test("an app whose last team is gone is made closed, and so is none from a file that is cut off", async () => {
  const [name, team] = [unique(), await newTeam(world)];
  ok(await setVerified(byCommand(world.ctx), team.id, true));
  await apply(`apps: [{ name: ${name}, device_flow: true, teams: [${team.slug}], require_2fa: true }]`);
  ok(await deleteAnyTeam(byCommand(world.ctx), team.id));
  const entry = (await exportConfig(world.ctx)).apps.find((app) => app.name === name);
  const lines = asYaml({ apps: [{ ...entry, name: `${name} again`, client_id: randomUUID() }] }).split("\n");
  const made = [];
  for (let length = 3; length <= lines.length; length++) {
    const changes = await apply(lines.slice(0, length).join("\n"), { dryRun: true });
    if (Array.isArray(changes)) made.push(`${changes[0].keys.closed?.to} ${changes[0].keys.require_2fa?.to}`);
  }
  expect([...new Set(made)]).toEqual(["true true"]);
});

test.each([
  [
    "apps:\n  - name: A\n\n    # a remark\n    requier_2fa: true",
    "5: There is no key “requier_2fa” under apps. Did you mean require_2fa?",
  ],
  ["policy:\r\n  twoFactor: required", "2: There is no key “twoFactor” under policy. Did you mean two_factor?"],
  ["teams: []\nwebhook: []", "2: There is no key “webhook”. Did you mean webhooks?"],
  [
    "apps:\n  - name: A\n    client_secret: hunter2",
    "3: There is no key “client_secret” under apps. Put the secret into a variable, and name that under secret_env.",
  ],
  ["policy:\n  passwords: off", "2: passwords must be true or false."],
  ["policy:\n  grace_days: 400", "2: grace_days must be a whole number from 0 to 365."],
  ["teams:\n  - slug: a\n  - name: B", "3: slug is missing."],
  ["apps:\n  - name: A\n    teams:\n      - a\n      - 7", "5: Each entry of teams must be text; put it into quotes."],
  ["apps:\n  - name: A\n    teams:", "3: teams must be a list; an empty one is written []."],
  ["policy:\n  passwords: true\n  passwords: false", "3: This is not YAML that can be read: duplicated mapping key."],
  ["- name: A", "1: The file must be keys with their values."],
])("refuses %j by its line", (text, expected) => {
  expect(readConfigFile(text).problems.map(({ line, cause }) => `${line}: ${cause}`)).toEqual([expected]);
});

test("has a key for every setting of an app that is kept", () => {
  expect(APP_SETTINGS.filter(([, { key }]) => !KEYS.apps.includes(key)).map(([name]) => name)).toEqual([
    "samlMetadata",
  ]);
});
