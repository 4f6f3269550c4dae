import { checkPassword, type PasswordRefusal } from "@/lib/accounts/check-password";
import { rememberBrowser } from "@/lib/accounts/known-browsers";
import { lockAccount } from "@/lib/accounts/lock";
import { transaction, type Context } from "@/lib/platform/context";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { startSession, type Ticket } from "@/lib/sessions/sessions";
import { isEnrolled } from "./standing";

/** The first door. For an account with a second factor it opens onto the challenge and nothing else. */
export async function signInWithPassword(
  ctx: Context,
  email: string,
  password: string,
): Promise<Outcome<PasswordRefusal, Ticket>> {
  const checked = await checkPassword(ctx, email, password);
  if (!checked.ok) return checked;

  return transaction(ctx, async (tx) => {
    const user = await lockAccount(tx, checked.user.id);
    // The password may have been changed while it was being hashed.
    if (user?.passwordHash !== checked.user.passwordHash) return refused("password-wrong");
    if (await isEnrolled(tx, user.id)) return accepted(await startSession(tx, user, "pending-2fa", null));
    await rememberBrowser(tx, user.id);
    return accepted(await startSession(tx, user, "full", null));
  });
}
