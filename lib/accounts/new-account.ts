import { recordEvent } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { randomUUID } from "node:crypto";
import { parseOptionalName } from "./names";
import { type NewPasswordRefusal, hashNewPassword } from "./passwords/hashes";
import { claimUsernames, usernameFrom } from "./usernames";

/** What a newcomer chooses on the page behind their link. */
export interface NewcomerForm {
  name: string;
  password: string;
}

export interface Newcomer {
  email: string;
  name: string | null;
  givenName?: string;
  familyName?: string;
  passwordHash: string;
}

export type NewcomerRefusal = NewPasswordRefusal | "name-too-long";

/** Slow, so call it outside the transaction that spends the link. A refusal then leaves the link good. */
export async function readNewcomer(
  ctx: Context,
  email: string,
  { name, password }: NewcomerForm,
): Promise<Outcome<NewcomerRefusal, { newcomer: Newcomer }>> {
  const named = parseOptionalName(name);
  if (!named.ok) return named;
  const hashed = await hashNewPassword(ctx, password, email);
  return hashed.ok ? accepted({ newcomer: { email, name: named.name, passwordHash: hashed.passwordHash } }) : hashed;
}

/** Only where the address has none. `vouched` gives it the address's first part as its username. */
export async function insertAccount(
  tx: Transaction,
  newcomer: Newcomer,
  vouched: boolean,
): Promise<Outcome<"account-exists", { user: User }>> {
  const { email } = newcomer;
  if (await tx.db.user.count({ where: { email } })) return refused("account-exists");
  const id = randomUUID();
  const usernames = await claimUsernames(tx, [{ userId: id, email, plain: vouched ? usernameFrom(email) : undefined }]);
  const [user] = await tx.db.user.createManyAndReturn({
    data: {
      ...newcomer,
      id,
      username: usernames.get(id),
      createdAt: tx.clock(),
      browserLanguage: tx.client.language,
      timeZone: tx.client.timeZone,
    },
    skipDuplicates: true,
  });
  if (!user) return refused("account-exists");
  // An invitation to the site has done its work, whichever way its reader came in.
  await tx.db.invitation.deleteMany({ where: { email, teamId: null } });
  await recordEvent(tx, user, "account.created");
  return accepted({ user });
}
