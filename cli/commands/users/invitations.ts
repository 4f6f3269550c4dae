import { orFail, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { inviteAsOperator, withdrawAsOperator } from "@/lib/operator/invitations";
import { normalizeEmail } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import { ROLES } from "@/lib/teams/roles";
import { invitedByOperatorWords } from "@/lib/web/wording/console";
import { type Command, Option } from "commander";

export function invitationCommands(users: Command): void {
  users
    .command("invite <emails...>")
    .description("mail each a link that makes their account; running it again resends it")
    .option("--team <slug>", "also into this team")
    .addOption(new Option("--role <role>", "their role in that team").choices(ROLES))
    .action(async (emails: string[], options: { team?: string; role?: string }, command: Command) => {
      if (options.role && !options.team) command.error("error: --role needs --team");
      const outcome = orFail(await withPlatform((ctx) => inviteAsOperator(ctx, emails.join("\n"), options)));
      const { invited, members: skipped, unmailed, raised } = outcome;
      report(users, { invited, skipped, unmailed, raised }, invitedByOperatorWords(outcome));
    });

  users
    .command("uninvite <email>")
    .description("withdraw every open invitation to this address")
    .action((typed: string) =>
      withPlatform(async (ctx) => {
        const email = normalizeEmail(typed);
        const open = await ctx.db.invitation.findMany({ where: { email } });
        for (const { id } of open) await withdrawAsOperator(ctx, id);
        report(users, { email, withdrawn: open.length }, `Withdrew ${plural(open.length, "invitation")}.`);
      }),
    );
}
