import { confirmInTerminal } from "@/cli/input";
import { CommandFailure, orFail, report } from "@/cli/output";
import { onUser } from "@/cli/with-platform";
import { nameAndAddress } from "@/lib/accounts/names";
import { setManaged } from "@/lib/operator/organisation/managed";
import { setPeriod } from "@/lib/operator/organisation/periods";
import type { ProfileChange } from "@/lib/operator/profiles";
import { askForAddress, setProfile } from "@/lib/operator/profiles";
import { deleteUser } from "@/lib/operator/users";
import type { Context } from "@/lib/platform/context";
import { transaction } from "@/lib/platform/context";
import { parsePeriod, periodWords } from "@/lib/platform/text/dates";
import { plainWords } from "@/lib/web/wording";
import { type Command } from "commander";
import { organisationOf } from "./listing";

interface Flags extends ProfileChange {
  email?: string;
  managed?: boolean;
  from?: string;
  until?: string;
}

export function accountCommands(users: Command): void {
  users
    .command("set <email>")
    .description("change someone's name, username, address or dates, or make their account the organisation's")
    .option("--name <name>", "what they are called; empty removes it")
    .option("--username <username>", "what apps key them on")
    .option("--email <address>", "their new address, which is mailed a link to confirm it")
    .option("--managed", "its holder can no longer change its address or delete it")
    .option("--no-managed", "give it back to its holder, and take it out of its source")
    .option("--from <date>", "its first day, as in 2027-03-01; none removes it")
    .option("--until <date>", "its last day, or a time as in 2027-03-31T17:00; none removes it")
    .action((typed: string, flags: Flags, command: Command) => {
      if (Object.keys(flags).length === 0)
        command.error("error: give --name, --username, --email, --managed, --from or --until");
      return onUser(typed, async (ctx, { id }) => {
        const { asked } = await changeUser(ctx, id, flags);
        const user = await ctx.db.user.findUniqueOrThrow({ where: { id } });
        const moving = asked ? ` It moves to ${asked} once that address confirms the link that it was sent.` : "";
        const terms = [
          user.managed ? "managed" : flags.managed === false && "their own",
          periodWords(user) && `open ${periodWords(user)}`,
        ]
          .filter(Boolean)
          .join(", and ");
        report(
          users,
          {
            email: user.email,
            name: user.name,
            username: user.username,
            pendingEmail: asked ?? null,
            ...organisationOf(user),
          },
          `${nameAndAddress(user)} has the username ${user.username}.${terms && ` Their account is ${terms}.`}${moving}`,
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

/** All or nothing, but for the link to a new address. */
async function changeUser(
  ctx: Context,
  id: string,
  { email, managed, from, until, ...profile }: Flags,
): Promise<{ asked?: string }> {
  const { period } = orFail(parsePeriod({ from, until }));
  await transaction(ctx, async (tx) => {
    if (managed !== undefined) orFail(await setManaged(tx, id, managed));
    orFail(await setProfile(tx, id, profile));
    orFail(await setPeriod(tx, id, period));
  });
  if (email === undefined) return {};
  const asked = await askForAddress(ctx, id, email);
  if (asked.ok) return { asked: asked.atOnce ? undefined : asked.email };
  const kept =
    (managed ?? from ?? until ?? profile.name ?? profile.username) === undefined ? "" : " The other changes are saved.";
  throw new CommandFailure(asked.code, plainWords(asked) + kept);
}
