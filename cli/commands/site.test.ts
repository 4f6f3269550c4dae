import { newKey } from "@/lib/platform/keys/keyring";
import { newToken } from "@/lib/platform/keys/tokens";
import { isScimToken } from "@/lib/sources/scim/tokens";
import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import { runCommand } from "@/test/command";
import { startSlapd, SUFFIX } from "@/test/directories";
import { newPerson } from "@/test/people";
import { without } from "@/test/programs";
import { startReceiver } from "@/test/receiver";
import { accountOf } from "@/test/sources";
import { setUpWorld } from "@/test/world";
import { readFileSync } from "node:fs";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test } from "vitest";

const secrets = { AUTH_SECRET: newToken(), ENCRYPTION_KEYS: newKey() };
const world = setUpWorld(secrets);

const run = (line, settings = {}) => runCommand({ ...secrets, DATABASE_URL: world.url, ...settings }, line);

test("changes what is given of the policy, and keeps the rest", async () => {
  await (await newPerson(world)).set({ operator: true });
  await run("policy set --sign-up domains --domains example.test");
  await run("policy set --two-factor required --grace-days 3 --identity-review on");
  for (const line of ["--grace-days soon", "--passwords off", "--domains=", ""])
    expect((await run(`policy set ${line}`.trim())).ok, line).toBe(false);
  expect(await run("policy show")).toMatchObject({
    ...{ signUp: "domains", domains: "example.test", twoFactor: "required", graceDays: 3 },
    ...{ identityReview: true, passwords: true },
  });
});

test("makes, replaces and ends the token for SCIM", async () => {
  const [first, second] = [await run("scim token"), await run("scim token")];
  const working = () => Promise.all([first, second].map(({ token }) => isScimToken(world.ctx, token)));
  world.wait(Date.now() - world.ctx.clock());
  expect([second.url, await working()]).toEqual(["http://localhost:3000/scim/v2", [true, true]]);
  await run("scim revoke --earlier");
  expect(await working()).toEqual([false, true]);
  await run("scim revoke");
  expect(await working()).toEqual([false, false]);
});

test("tries a directory step by step, and syncs it", async ({ skip }) => {
  skip(...without("slapd", "openssl"));
  const slapd = await startSlapd();
  onTestFinished(slapd.stop);
  const ann = await slapd.addPerson(SUFFIX);
  expect(await run("directory sync")).toMatchObject({ exit: 1, code: "no-directory" });

  const stale = { ...slapd.settings, LDAP_BIND_PASSWORD: "stale" };
  const steps = async (settings) =>
    (await run(`directory test ${ann.uid}`, settings)).steps.map(({ step, status }) => `${step} ${status}`).join(", ");
  expect(await steps(stale)).toBe("connect ok, tls ok, bind failed");
  expect(await steps(slapd.settings)).toBe("connect ok, tls ok, bind ok, search ok, attributes ok, groups warning");
  expect(await run("doctor", stale)).toMatchObject({ exit: 1, message: expect.stringContaining("LDAP_BIND_PASSWORD") });

  expect(await run("directory sync --dry-run", slapd.settings)).toMatchObject({ counts: { joined: 1 } });
  expect(await accountOf(world, ann)).toBeNull();
  await run("directory sync", slapd.settings);
  expect(await accountOf(world, ann)).toMatchObject({ username: ann.uid });
});

test("gives each piece of evidence, writes no file over another, and names a filter that would find nothing", async () => {
  const [person, folder] = [await newPerson(world), makeScratchDataDir()];
  onTestFinished(() => removeScratchDataDir(folder));
  await run("apps add Evidence --device-flow");
  expect((await run("report")).exceptions).toContainEqual(expect.objectContaining({ subject: person.email }));
  expect((await run("apps access Evidence")).access).toContainEqual(expect.objectContaining({ email: person.email }));
  const line = `audit export ${folder}/log.jsonl --user ${person.email} --type account --since 2030-01-01`;
  expect([(await run(line)).count, JSON.parse(readFileSync(`${folder}/log.jsonl`, "utf8")).type]).toEqual([
    1,
    "account.created",
  ]);
  const codes = [];
  for (const bad of [
    line,
    `users export ${folder}/no/such.json`,
    ...["--type acount", "--app Nope", "--since soon", "--user nobody"].map((flag) => `audit export ${flag}`),
  ])
    codes.push((await run(bad)).code);
  expect(codes.join(" ")).toBe("setup setup event-type-unknown no-such-app date-unusable email-malformed");
  expect(await world.ctx.db.auditEvent.count({ where: { type: "site.users-exported" } })).toBe(0);
});

test("adds, tests, changes and removes a webhook", async () => {
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const { id, secret } = await run(`webhooks add ${receiver.url} --type recovery`);
  await run(`webhooks test ${receiver.url}`);
  expect(new Webhook(secret).verify(receiver.calls[0].body, receiver.calls[0].headers).type).toBe("webhook.tested");
  expect(await run(`webhooks show ${id}`)).toMatchObject({ types: ["recovery.*"], recent: [{ state: "delivered" }] });
  expect(await run(`webhooks set ${id} --type= --new-secret`)).toMatchObject({
    types: [],
    secret: expect.not.stringContaining(secret),
  });
  await run(`webhooks remove ${id}`);
  expect([(await run("webhooks list")).webhooks, (await run(`webhooks retry ${id}`)).code]).toEqual([
    [],
    "no-such-webhook",
  ]);
});
