import type { Subject } from "@/lib/platform/audit/events";
import type { Transaction } from "@/lib/platform/context";
import type { Username } from "@/lib/platform/generated/client";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { randomInt } from "node:crypto";

// Apps key their users on the username, so whoever gets "admin" here is the admin there.

export const LONGEST_USERNAME = 64;
const SUFFIX_LETTERS = "0123456789abcdefghjkmnpqrstvwxyz";

export interface UsernameWish {
  userId: string;
  email: string;
  /** Only what an operator has vouched for. Without it, or if it is taken, the username gets a random suffix. */
  plain?: string;
}

export function parseUsername(typed: string): Outcome<"username-unusable", { username: string }> {
  const username = typed.trim().toLowerCase();
  return /^[a-z0-9_][a-z0-9._-]*$/.test(username) && username.length <= LONGEST_USERNAME
    ? accepted({ username })
    : refused("username-unusable");
}

/** The names that Gitea or Forgejo keeps, or has kept, for its own pages. */
const RESERVED = new Set(
  `actor api assets attachments avatar avatars captcha commits debug devtest error explore favicon.ico ghost
   forgejo-actions gitea-actions issues login manifest.json metrics milestones new notifications org pulls raw repo repo-avatars robots.txt
   report_abuse search serviceworker.js sitemap.xml ssh_info swagger.v1.json user v2`.split(/\s+/),
);

/** By the rules of Gitea and Forgejo, the strictest apps that we have recipes for. Forgejo alone refuses `admin`, as its recipe says. */
export function suitsApps(username: string): boolean {
  return (
    username.length <= 40 &&
    /^[a-z\d]+([._-][a-z\d]+)*$/.test(username) &&
    !/\.(keys|gpg|rss|atom|png)$/.test(username) &&
    !RESERVED.has(username)
  );
}

/** The address's first part, with a hyphen for whatever a username can't hold. Nothing if an app would refuse that. */
export function usernameFrom(email: string): string | undefined {
  const username = firstPart(email);
  return suitsApps(username) ? username : undefined;
}

function firstPart(email: string): string {
  return (email.split("@")[0] ?? "").toLowerCase().replace(/[^a-z0-9._-]+/g, "-");
}

/** Gives each user's username, by id. */
export async function claimUsernames(tx: Transaction, wishes: UsernameWish[]): Promise<Map<string, string>> {
  const given = new Map<string, string>();
  for (let round = 0, left = wishes; left.length > 0; round++) {
    const tries = left.map(({ userId, email, plain = "" }) => ({
      userId,
      username: round === 0 && parseUsername(plain).ok ? plain : withSuffix(email),
    }));
    for (const { userId, username } of await claim(tx, tries)) given.set(userId, username);
    left = left.filter(({ userId }) => !given.has(userId));
  }
  return given;
}

/** A user may take back one of their own. The caller holds the account's lock. */
export async function changeUsername(
  tx: Transaction,
  { id: userId }: Subject,
  username: string,
): Promise<Outcome<"username-taken">> {
  await claim(tx, [{ userId, username }]);
  if ((await tx.db.username.count({ where: { userId, username } })) === 0) return refused("username-taken");
  await tx.db.user.update({ where: { id: userId }, data: { username } });
  return accepted();
}

/** Of two who want one username, the insert picks the one who gets it. */
function claim(tx: Transaction, wanted: Username[]): Promise<Username[]> {
  return tx.db.$queryRaw`
    INSERT INTO "Username" (username, "userId")
    SELECT * FROM json_to_recordset(${JSON.stringify(wanted)}::json) AS wanted(username text, "userId" text)
    WHERE (SELECT 1 FROM "User" WHERE username = wanted.username) IS NULL
    ON CONFLICT DO NOTHING RETURNING username, "userId"`;
}

function withSuffix(email: string): string {
  const stem = firstPart(email)
    .replace(/([._-])[._-]+/g, "$1")
    .slice(0, 32)
    .replace(/^[._-]+|[._-]+$/g, "");
  const suffix = Array.from({ length: 4 }, () => SUFFIX_LETTERS.charAt(randomInt(SUFFIX_LETTERS.length)));
  return `${stem || "user"}-${suffix.join("")}`;
}
