import { operatorAddresses } from "@/lib/accounts/disabled";
import { resetOperator } from "@/lib/operator/reset";
import { setOperator } from "@/lib/operator/role";
import { commandLine } from "@/lib/platform/config/how-to-run";
import { routes } from "@/lib/platform/routes";
import { formatDuration } from "@/lib/platform/text/format";
import { FINISH_WITHIN_MS } from "@/lib/recovery/wait";
import { Command } from "commander";
import { orFail, report } from "../output";
import { onUser, withPlatform } from "../with-platform";

export function operatorsCommand(program: Command): void {
  const operators = program.command("operators").description("name operators, and recover a locked-out one");

  operators
    .command("list")
    .description("list the operators")
    .action(async () => {
      const found = await withPlatform((ctx) =>
        ctx.db.user.findMany({ where: { operator: true }, orderBy: { email: "asc" } }),
      );
      const text = found.map(({ email, disabledAt }) => (disabledAt ? `${email} (disabled)` : email)).join("\n");
      const listed = found.map(({ id, email, disabledAt }) => ({ id, email, disabled: disabledAt !== null }));
      report(
        operators,
        { operators: listed },
        text || `There is no operator. Name one with: ${commandLine("operators add EMAIL")}`,
      );
    });

  operators
    .command("add <email>")
    .description("make an existing account an operator")
    .action((typed: string) =>
      onUser(typed, async (ctx, { id, email }) => {
        const { changed } = orFail(await setOperator(ctx, id, true));
        const text = `${email} is ${changed ? "now" : "already"} an operator. The console is at ${ctx.config.APP_URL}${routes.admin}`;
        report(operators, { email, changed }, text);
      }),
    );

  operators
    .command("remove <email>")
    .description("make an operator an ordinary user")
    .action((typed: string) =>
      onUser(typed, async (ctx, { id, email }) => {
        const { changed } = orFail(await setOperator(ctx, id, false));
        const none =
          (await operatorAddresses(ctx)).length === 0 ? " Nobody can open the console until you name another." : "";
        report(operators, { email, changed }, `${email} is ${changed ? "no longer" : "not"} an operator.${none}`);
      }),
    );

  operators
    .command("reset <email>")
    .description("print a link with which a locked-out operator replaces their second factor")
    .action((typed: string) =>
      onUser(typed, async (ctx, { id, email }) => {
        const { url, expiresAt } = orFail(await resetOperator(ctx, id));
        const terms = `It works once, with their password, for ${formatDuration(FINISH_WITHIN_MS)}.`;
        report(operators, { email, url, expiresAt }, `Give this link to ${email}. ${terms}\n\n${url}`);
      }),
    );
}
