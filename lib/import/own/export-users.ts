import { operatorAddresses } from "@/lib/accounts/active";
import { NO_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { pepperFor } from "@/lib/accounts/passwords/peppers";
import { siteRoleOf } from "@/lib/accounts/site-roles";
import { factorsOf } from "@/lib/evidence/people";
import { openKey } from "@/lib/factors/totp/authenticators";
import { keyUri } from "@/lib/factors/totp/key-uri";
import { actorLabel } from "@/lib/platform/actor";
import { recordEvent } from "@/lib/platform/audit/events";
import { describeActor } from "@/lib/platform/audit/origin";
import { type Context, transaction } from "@/lib/platform/context";
import type { Prisma, ScimResource, Source } from "@/lib/platform/generated/client";
import { say } from "@/lib/platform/language/phrase";
import { queueMail } from "@/lib/platform/mail/queue";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { unmetMandatesSql } from "@/lib/policy/mandates/mandates";
import { type ExportedUser, MARK, PLAIN_COLUMNS, type SourceLink } from "./format";

const BATCH = 1000;

const SOURCE = { select: { name: true, kind: true } } as const;
const WHOLE = {
  source: SOURCE,
  memberships: { include: { team: { include: { source: SOURCE } } }, orderBy: { teamId: "asc" } },
  identities: { omit: { id: true, userId: true }, orderBy: { createdAt: "asc" } },
  displacedAddresses: { omit: { userId: true }, orderBy: { email: "asc" } },
  authenticators: { orderBy: { createdAt: "asc" } },
  passkeys: { omit: { id: true, userId: true }, orderBy: { createdAt: "asc" } },
  backupCodeSets: {
    where: { state: "saved" },
    include: { codes: { where: { usedAt: null }, orderBy: { hash: "asc" } } },
  },
} as const;
type WholeUser = Prisma.UserGetPayload<{ include: typeof WHOLE }>;

/** An entry before JSON has made its times text. */
type Entry = Partial<Record<keyof ExportedUser, unknown>>;

/** Only the command may, since it holds the keys anyway. The event and the operators' mail are committed before anything is read. */
export async function exportUsers(
  ctx: Context,
  withSecrets: boolean,
): Promise<Outcome<"not-permitted", { count: number; pieces: AsyncGenerator<string> }>> {
  if (ctx.actor?.kind !== "command") return refused("not-permitted");
  const count = await ctx.db.user.count();
  await transaction(ctx, async (tx) => {
    await recordEvent(tx, null, "site.users-exported", { count, withSecrets });
    await queueMail(tx, await operatorAddresses(tx), {
      subject: say("mail.users-exported.subject"),
      paragraphs: [
        say("mail.users-exported.body", { actor: describeActor(actorLabel(tx) ?? "") }),
        ...(withSecrets ? [say("mail.users-exported.secrets")] : []),
      ],
    });
  });
  return accepted({ count, pieces: piecesOf(ctx, withSecrets) });
}

async function* piecesOf(ctx: Context, withSecrets: boolean): AsyncGenerator<string> {
  yield "[";
  for (let from: string | undefined = ""; from !== undefined;) {
    const users: WholeUser[] = await ctx.db.user.findMany({
      where: { id: { gt: from } },
      include: WHOLE,
      orderBy: { id: "asc" },
      take: BATCH,
    });
    const lines = (await entriesOf(ctx, users, withSecrets)).map((entry) => `\n${JSON.stringify(entry)}`);
    if (lines.length > 0) yield (from && ",") + lines.join();
    from = users[BATCH - 1]?.id;
  }
  yield "\n]\n";
}

async function entriesOf(ctx: Context, users: WholeUser[], withSecrets: boolean): Promise<Entry[]> {
  // A grace starts anew on another site, but a deadline that has passed must not.
  const more = await ctx.db.$queryRaw<{ id: string; overdue: Date | null; usernames: string[] }[]>`
    SELECT u.id, coalesce(usernames, '{}') AS usernames,
      (SELECT min(deadline) FROM (${unmetMandatesSql("u", ctx.clock())}) unmet WHERE deadline <= ${ctx.clock()}) AS overdue
    FROM "User" u LEFT JOIN (SELECT "userId" AS id, array_agg(username ORDER BY username) AS usernames FROM "Username"
      WHERE "userId" = ANY(${users.map(({ id }) => id)}::text[]) GROUP BY 1) had USING (id)
    WHERE u.id = ANY(${users.map(({ id }) => id)}::text[])`;
  const moreOf = new Map(more.map((row) => [row.id, row]));
  const ids = users
    .flatMap((user) => [user, ...user.memberships.map(({ team }) => team)])
    .flatMap(({ externalId }) => externalId ?? []);
  const resources = new Map(
    (await ctx.db.scimResource.findMany({ where: { id: { in: [...new Set(ids)] } } })).map((row) => [row.id, row]),
  );

  const entries: Entry[] = [];
  for (const user of users) {
    const { id, email, emailUnconfirmed, name, givenName, familyName, username, identities, displacedAddresses } = user;
    const factors = factorsOf({
      hasPasskey: user.passkeys.length > 0,
      hasAuthenticator: user.authenticators.length > 0,
    });
    entries.push({
      ...{ [MARK]: 1, id, email, emailUnconfirmed, name, givenName, familyName, username },
      formerUsernames: moreOf.get(id)?.usernames.filter((each) => each !== username),
      role: siteRoleOf(user) ?? null,
      factors,
      ...Object.fromEntries(PLAIN_COLUMNS.map((column) => [column, user[column]])),
      mustEnrolSince: factors.length > 0 ? null : moreOf.get(id)?.overdue,
      source: linkOf(user, resources),
      memberships: user.memberships.map(({ team, role, joinedAt, startsAt, endsAt, bySource }) => ({
        team: {
          id: team.id,
          slug: team.slug,
          name: team.name,
          verified: team.verified,
          vouchedName: team.vouchedName,
          formerSlugs: team.formerSlugs,
          managed: team.managed,
          source: linkOf(team, resources),
        },
        ...{ role, joinedAt, startsAt, endsAt, bySource },
      })),
      identities,
      displacedAddresses,
      secrets: withSecrets ? await secretsOf(ctx, user) : undefined,
    });
  }
  return entries;
}

function linkOf(
  { source, externalId: id }: { source: Pick<Source, "name" | "kind"> | null; externalId: string | null },
  resources: Map<string, ScimResource>,
): SourceLink | null {
  const found = resources.get(id ?? "");
  const resource =
    found && found.sourceName === source?.name
      ? { key: found.key, externalId: found.externalId, sent: found.sent, deleted: found.deleted }
      : null;
  return source && { ...source, id, resource };
}

async function secretsOf(
  ctx: Context,
  user: WholeUser,
): Promise<Record<keyof NonNullable<ExportedUser["secrets"]>, unknown>> {
  const {
    passwordHash,
    passwordImported,
    backupCodeSets: [set],
  } = user;
  return {
    passwordHash: passwordHash === NO_PASSWORD ? null : passwordHash,
    passwordImported,
    passwordPepper: await pepperFor(ctx, passwordHash),
    authenticators: user.authenticators.map((authenticator) => {
      const { name, lastStep, createdAt, lastUsedAt } = authenticator;
      const { secret, algorithm, digits, periodSeconds } = openKey(ctx, authenticator);
      const uri = `${keyUri(secret, ctx.config.APP_NAME, user.email)}&algorithm=${algorithm.toUpperCase()}&digits=${digits}&period=${periodSeconds}`;
      return { name, uri, lastStep: Number(lastStep), createdAt, lastUsedAt };
    }),
    passkeys: user.passkeys.map(({ publicKey, counter, ...passkey }) => ({
      ...passkey,
      host: new URL(ctx.config.APP_URL).hostname,
      publicKey: Buffer.from(publicKey).toString("base64"),
      counter: Number(counter),
    })),
    backupCodes: set && { salt: set.salt, hashes: set.codes.map(({ hash }) => hash) },
  };
}
