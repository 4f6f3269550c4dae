import { checkPassword, lockCheckedAccount, type PasswordRefusal } from "@/lib/accounts/check-password";
import { isEnrolled } from "@/lib/accounts/enrolled";
import { rememberBrowser } from "@/lib/accounts/known-browsers";
import { transaction, type Context } from "@/lib/platform/context";
import { accepted, type Outcome } from "@/lib/platform/outcome";
import { startSession, type Ticket } from "@/lib/sessions/sessions";

/** The first door. For an account with a second factor it opens onto the challenge and nothing else. */
export async function signInWithPassword(
  ctx: Context,
  email: string,
  password: string,
): Promise<Outcome<PasswordRefusal, Ticket>> {
  const checked = await checkPassword(ctx, email, password);
  if (!checked.ok) return checked;

  return transaction(ctx, async (tx) => {
    const locked = await lockCheckedAccount(tx, checked.user);
    if (!locked.ok) return locked;
    const { user } = locked;
    if (await isEnrolled(tx, user.id)) return accepted(await startSession(tx, user, "pending-2fa", null));
    await rememberBrowser(tx, user.id);
    return accepted(await startSession(tx, user, "full", null));
  });
}
