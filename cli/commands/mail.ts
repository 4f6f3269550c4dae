import { orFail, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { retryAllMail } from "@/lib/operator/unsent-mail";
import { plural } from "@/lib/platform/text/format";
import { Command } from "commander";

export function mailCommand(program: Command): void {
  const mail = program.command("mail").description("see to mail that could not be sent");

  mail
    .command("retry")
    .description("try all unsent mail again at once, rejected mail too")
    .action(async () => {
      const { waiting } = orFail(await withPlatform(retryAllMail));
      report(
        mail,
        { waiting },
        waiting > 0
          ? `${plural(waiting, "mail")} will be tried now, or when the server starts.`
          : "No mail is waiting.",
      );
    });
}
