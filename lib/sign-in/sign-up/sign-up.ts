import { admitLinkRequest, createLink, peekLink, spendLink } from "@/lib/accounts/links";
import { disabledMail } from "@/lib/accounts/mails";
import { hashNewPassword, type NewPasswordRefusal } from "@/lib/accounts/passwords/hashes";
import { recordEvent } from "@/lib/platform/audit/events";
import { transaction, type Context } from "@/lib/platform/context";
import { queueMail } from "@/lib/platform/mail/queue";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { parseEmail, type EmailRefusal } from "@/lib/platform/text/email";
import { alreadySignedUpMail, notInvitedMail, signUpMail } from "./mails";
import { maySignUp } from "./policy";

export async function requestSignUp(
  ctx: Context,
  typedEmail: string,
  next?: string,
): Promise<Outcome<EmailRefusal | "domain-not-listed" | "too-many-mails", { email: string }>> {
  const parsed = parseEmail(typedEmail);
  if (!parsed.ok) return parsed;
  const { email } = parsed;

  return transaction(ctx, async (tx) => {
    // The domain rule is the same for everyone. Who is invited is told only to the mailbox.
    const welcome = await maySignUp(tx, email);
    if (!welcome.ok && welcome.code === "domain-not-listed") return refused(welcome.code);
    const admitted = await admitLinkRequest(tx, "sign-up", email);
    if (!admitted.ok) return admitted;
    // The link is made even when it will not be sent, so that the time taken reveals no account.
    const url = await createLink(tx, { purpose: "sign-up", email, next });
    const user = await tx.db.user.findUnique({ where: { email } });
    const toOwner = user?.disabledAt ? disabledMail(tx.config) : alreadySignedUpMail(tx.config);
    const toNewcomer = welcome.ok ? signUpMail(tx.config, url) : notInvitedMail(tx.config);
    await queueMail(tx, email, user ? toOwner : toNewcomer);
    return accepted({ email });
  });
}

/** A refused password leaves the link good. */
export async function finishSignUp(
  ctx: Context,
  token: string,
  password: string,
): Promise<
  Outcome<NewPasswordRefusal | "link-dead" | "account-exists" | "domain-not-listed" | "not-invited", { email: string }>
> {
  const link = await peekLink(ctx, "sign-up", token);
  if (!link) return refused("link-dead");
  const hashed = await hashNewPassword(ctx, password, link.email);
  if (!hashed.ok) return hashed;

  return transaction(ctx, async (tx) => {
    const welcome = await maySignUp(tx, link.email);
    if (!welcome.ok) return welcome;
    if (!(await spendLink(tx, link))) return refused("link-dead");
    const [user] = await tx.db.user.createManyAndReturn({
      data: { email: link.email, passwordHash: hashed.passwordHash, createdAt: tx.clock() },
      skipDuplicates: true,
    });
    if (!user) return refused("account-exists");
    await recordEvent(tx, user, "account.created");
    return accepted({ email: user.email });
  });
}
