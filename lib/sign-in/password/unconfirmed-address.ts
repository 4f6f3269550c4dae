import { admitLinkRequest, createLink, peekLink, voidLinks } from "@/lib/accounts/links";
import { withLink } from "@/lib/accounts/lock";
import { firstConfirmationMail } from "@/lib/accounts/mails";
import type { OwnPasswordRefusal } from "@/lib/accounts/passwords/check";
import { checkOwnPassword } from "@/lib/accounts/passwords/check";
import { recordEvent } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { hashToken } from "@/lib/platform/keys/tokens";
import { queueMail } from "@/lib/platform/mail/queue";
import type { Outcome, Refusal } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";

// An import can bring an account whose address nobody confirmed. Its password may then be a stranger's, who signed up
// under that address. So a link alone confirms nothing: whoever reads the mail must also be the one with the password.

/** For whoever has just given the right password. */
export async function askToConfirm(
  tx: Transaction,
  user: User,
): Promise<Refusal<"address-unconfirmed" | "too-many-mails">> {
  const admitted = await admitLinkRequest(tx, "confirm-email", user.email);
  if (!admitted.ok) return admitted;
  const url = await createLink(tx, { purpose: "confirm-email", userId: user.id, email: user.email });
  await queueMail(tx, user.email, firstConfirmationMail(tx.config, `${url}&browser=${browserMark(tx, user.id)}`), {
    standIn: "asker",
  });
  return refused("address-unconfirmed");
}

/** Whether a link with this mark was asked for in this very browser, which has then given the password already. */
export function askedHere(ctx: Context, userId: string, mark: string | undefined): boolean {
  return Boolean(ctx.client.browserToken) && mark === browserMark(ctx, userId);
}

export async function confirmOwnAddress(
  ctx: Context,
  token: string,
  { mark, password }: { mark: string; password: string },
): Promise<Outcome<OwnPasswordRefusal | "link-dead", { email: string }>> {
  const link = await peekLink(ctx, "confirm-email", token);
  if (!link?.userId) return refused("link-dead");
  const proved = askedHere(ctx, link.userId, mark) ? accepted() : await checkOwnPassword(ctx, link, password);
  if (!proved.ok) return proved;

  return withLink(ctx, link, async (tx, user) => {
    if (user.email !== link.email) return refused("link-dead");
    await tx.db.user.update({ where: { id: user.id }, data: { emailUnconfirmed: false } });
    await voidLinks(tx, user.id, ["confirm-email"]);
    await recordEvent(tx, user, "email.confirmed");
    return accepted({ email: user.email });
  });
}

function browserMark(ctx: Context, userId: string): string {
  return hashToken(`confirm:${userId}:${ctx.client.browserToken}`).slice(0, 32);
}
