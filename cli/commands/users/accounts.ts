import { confirmInTerminal } from "@/cli/input";
import { CommandFailure, orFail, report } from "@/cli/output";
import { onUser } from "@/cli/with-platform";
import { nameAndAddress } from "@/lib/accounts/names";
import type { ProfileChange } from "@/lib/operator/profiles";
import { askForAddress, setProfile } from "@/lib/operator/profiles";
import { deleteUser } from "@/lib/operator/users";
import type { Context } from "@/lib/platform/context";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted } from "@/lib/platform/outcome";
import type { RefusalCode } from "@/lib/web/wording";
import { plainWords } from "@/lib/web/wording";
import { type Command } from "commander";

export function accountCommands(users: Command): void {
  users
    .command("set <email>")
    .description("change someone's name, username or address")
    .option("--name <name>", "what they are called; empty removes it")
    .option("--username <username>", "what apps key them on")
    .option("--email <address>", "their new address, which is mailed a link to confirm it")
    .action((typed: string, { email, ...profile }: ProfileChange & { email?: string }, command: Command) => {
      if (email === undefined && Object.keys(profile).length === 0)
        command.error("error: give --name, --username or --email");
      return onUser(typed, async (ctx, { id }) => {
        const { asked } = orFail(await changeUser(ctx, id, profile, email));
        const user = await ctx.db.user.findUniqueOrThrow({ where: { id } });
        const moving = asked ? ` It moves to ${asked} once that address confirms the link that it was sent.` : "";
        report(
          users,
          { email: user.email, name: user.name, username: user.username, pendingEmail: asked ?? null },
          `${nameAndAddress(user)} has the username ${user.username}.${moving}`,
        );
      });
    });

  users
    .command("delete <email>")
    .description("delete an account for good; its username is never given again")
    .option("--yes", "don't ask first")
    .action((typed: string, { yes }: { yes?: boolean }) =>
      onUser(typed, async (ctx, { id, email }) => {
        if (!yes) await confirmInTerminal(`This deletes ${email} for good.`);
        orFail(await deleteUser(ctx, id));
        report(users, { email }, `${email} is deleted.`);
      }),
    );
}

async function changeUser(
  ctx: Context,
  id: string,
  profile: ProfileChange,
  email: string | undefined,
): Promise<Outcome<RefusalCode, { asked?: string }>> {
  const saved = await setProfile(ctx, id, profile);
  if (!saved.ok || email === undefined) return saved;
  const asked = await askForAddress(ctx, id, email);
  if (asked.ok) return accepted({ asked: asked.email });
  const kept = Object.keys(profile).length > 0 ? " The other changes are saved." : "";
  throw new CommandFailure(asked.code, plainWords(asked) + kept);
}
