import { expect, test } from "vitest";
import { entryPoints, sourceFiles } from "./entry-points";
import { PUBLIC, PUBLIC_FORMS } from "./public";

const GUARDS = [
  "requireUser",
  "requireRecentSignIn",
  "requireMember",
  "withUser",
  "withMember",
  "requireSession",
  "requireStepUp",
  "requireEnrolment",
  "requireSiteRole",
  "requireHelperStepUp",
  "requireFirstStep",
  "requireOperator",
  "requireOperatorStepUp",
  "requireTeam",
  "requireTeamStepUp",
  "withApiKey",
  "endpoint",
  "requirePendingSignIn",
];

const unguarded = (entries) =>
  entries
    .filter(({ name, guard }) => !(PUBLIC_FORMS.includes(name) ? guard === "admitPublicForm" : GUARDS.includes(guard)))
    .map(({ name }) => name)
    .sort();

test("every page, route and action begins with a guard or is declared public", () => {
  const entries = sourceFiles("app", "components", "lib").flatMap((file) => entryPoints(file));
  const open = unguarded(entries);
  expect(
    open.filter((name) => !PUBLIC.includes(name)),
    "Make a guard the first statement of each, or list it under `public` in sallyport.config.ts",
  ).toEqual([]);
  expect(
    PUBLIC.filter((name) => !open.includes(name)),
    "These are listed under `public`, but have a guard or do not exist",
  ).toEqual([]);
  // A name on the list must not cover a second action of that name.
  expect(open).toEqual([...PUBLIC].sort());
});

test("each of our actions hands its form to its guard, which keeps it through a sign-in or step-up", () => {
  const ours = GUARDS.filter((guard) => !["requireUser", "requireRecentSignIn", "requireMember"].includes(guard));
  const without = sourceFiles("app", "lib/web")
    .flatMap((file) => entryPoints(file))
    .filter(({ guard, opening }) => opening && ours.includes(guard) && !/\bform( \})?\);$/.test(opening))
    .map(({ name }) => name.replace("action ", ""));
  // These have nothing to keep: they take a secret, or no field at all.
  expect(without.sort()).toEqual([
    "acknowledgeCodes",
    "answerChallenge",
    "answerDevice",
    "askByEmail",
    "challengePasskeyOptions",
    "confirmIdentity",
    "confirmWithProvider",
    "enterOverrideCode",
    "newPasskeyOptions",
    "remainingPasskeys",
    "remind",
    "remindEveryone",
    "resendLink",
    "snoozeBanner",
    "startOver",
    "stepUpPasskeyOptions",
  ]);
});

test("each action of the console and of a team asks for a step-up by name", () => {
  const without = sourceFiles("app/(console)", "app/(account)/teams/[slug]")
    .flatMap((file) => entryPoints(file))
    .filter(({ name, guard }) => name.startsWith("action") && !guard?.endsWith("StepUp"));
  // These only send a reminder.
  expect(without.map(({ name }) => name)).toEqual(["action remind", "action remindEveryone"]);
});

const OURS = 'import { requireMember, requireUser, withUser } from "@/lib/web/guards";';

test.each([
  ["app/x/page.tsx", "export default async function P() { return null }", ["page /x"]],
  ["app/x/page.tsx", "export default async function P() { requireUser(); }", ["page /x"]],
  ["app/x/page.tsx", "export default async function P() { if (a) await requireUser(); }", ["page /x"]],
  ["app/x/page.tsx", "export default async function P() { await read(); await requireUser(); }", ["page /x"]],
  ["app/(g)/x/page.tsx", "export { default } from './y'", ["page /x"]],
  [
    "app/x/page.tsx",
    "export default async function P() { await requireUser(); async function a() { 'use server' } }",
    ["action a"],
  ],
  ["app/x/route.ts", "export const GET = withUser(f); export const POST = f;", ["POST /x"]],
  [
    "lib/x.ts",
    "'use server'; export const a = async () => {}; export const b = async () => { await requireUser() }",
    ["action a"],
  ],
])("the check finds the gap in %s: %s", (file, text, expected) => {
  expect(unguarded(entryPoints(file, { [file]: text.replace(/^('use server';)?/, `$&${OURS}`) }))).toEqual(expected);
});

test.each([
  ["export async function mine() { const { user } = await requireUser(); return user; }", true],
  ['export const mine = (slug) => requireMember(slug, { role: "admin" });', true],
  ["const inner = cache(async () => { return await requireUser(); }); export const mine = async () => inner();", true],
  ["export const mine = (handler) => withUser(handler);", true],
  ['export { requireUser as mine } from "@/lib/web/guards";', true],
  ['export * from "./other";', true],
  ['export { default as mine } from "./other";', true],
  ["export async function mine() { try { await requireUser(); } catch {} }", false],
  ["export async function mine() { await requireUser().catch(ignore); }", false],
  ["export async function mine(open) { if (open) return; await requireUser(); }", false],
  ["export async function mine() { requireUser(); }", false],
  ["export async function mine() { return mine(); }", false],
])("a builder's own guard counts if it begins with one of ours: %s", (guard, counts) => {
  const page = `import { mine as requireUser } from "../guard";
    export default async function P({ params }) { const { team } = await params; const id = (await params).id; await requireUser(team); }`;
  const entries = entryPoints("app/x/page.tsx", {
    "app/x/page.tsx": page,
    "app/guard.ts": OURS + guard,
    "app/other.js": `${OURS} export const mine = () => requireUser(); export default mine;`,
  });
  expect(unguarded(entries)).toEqual(counts ? [] : ["page /x"]);
});
