import type { Subject } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Team } from "@/lib/platform/generated/client";
import type { Mail } from "@/lib/platform/mail/message";
import { queueMail } from "@/lib/platform/mail/queue";
import { openSql } from "./invitations/open";
import { issuedStoppedMail } from "./mails";
import { adminsOf } from "./roles";

// What an admin issues carries their term, and works only while that lasts and their account is enabled.

export interface Issued {
  team: Team;
  /** Each as its service account's name and its first characters. */
  keys: string[];
  /** The addresses that their open invitations went to. */
  invited: string[];
}

/** What works now, in each team where there is anything. */
export async function issuedBy(ctx: Context, whose: { userId: string; teamId?: string }): Promise<Issued[]> {
  const all: Issued[] = [];
  for (const { team, adminTerm } of await ctx.db.membership.findMany({ where: whose, include: { team: true } })) {
    if (!adminTerm) continue;
    const keys = await ctx.db.apiKey.findMany({
      where: { adminTerm, expiresAt: { gt: ctx.clock() } },
      include: { account: true },
      orderBy: { createdAt: "asc" },
    });
    const invitations = await ctx.db.$queryRaw<{ email: string }[]>`
      SELECT i.email FROM ${openSql(ctx)} AND "adminTerm" = ${adminTerm} ORDER BY 1`;
    if (keys.length + invitations.length > 0)
      all.push({
        team,
        keys: keys.map(({ account, hint }) => `${account.name} (${hint}…)`),
        invited: invitations.map(({ email }) => email),
      });
  }
  return all;
}

/** Call it before whatever stops them. Gives the mails that it has sent to each team's other admins. */
export async function tellOfStopping(tx: Transaction, user: Subject, stopping: Issued[]): Promise<Mail[]> {
  const mails: Mail[] = [];
  for (const issued of stopping) {
    const mail = issuedStoppedMail(tx.config, user.email, issued);
    const others = (await adminsOf(tx, issued.team.id)).filter(({ userId }) => userId !== user.id);
    await queueMail(
      tx,
      others.map((admin) => admin.user.email),
      mail,
    );
    mails.push(mail);
  }
  return mails;
}
