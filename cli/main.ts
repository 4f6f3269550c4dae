import { usersCommand } from "@/cli/commands/users/users";
import { SetupError } from "@/lib/platform/config/setup-error";
import { VERSION } from "@/lib/platform/version";
import type { ServeOptions } from "@/server/serve";
import { Command, CommanderError } from "commander";
import { appsCommand } from "./commands/apps/apps";
import { auditCommand } from "./commands/audit";
import { backupCommand } from "./commands/backup";
import { configCommand } from "./commands/config";
import { directoryCommand } from "./commands/directory";
import { doctorCommand } from "./commands/doctor";
import { keysCommand } from "./commands/keys";
import { mailCommand } from "./commands/mail";
import { operatorsCommand } from "./commands/operators";
import { policyCommand } from "./commands/policy";
import { reportCommand } from "./commands/report";
import { restoreCommand } from "./commands/restore";
import { scimCommand } from "./commands/scim";
import { startCommand } from "./commands/start";
import { teamsCommand } from "./commands/teams";
import { totpCommand } from "./commands/totp";
import { webhooksCommand } from "./commands/webhooks";
import { watchForLostFlags } from "./npm-flags";
import { CommandFailure } from "./output";

/** Runs the `sallyport` command and gives its exit code. A clone passes `build`; an installed package comes built. */
export async function main(args: string[], build?: ServeOptions["build"]): Promise<number> {
  const program = new Command("sallyport")
    .description(
      "Operate Sallyport. It reads the same settings as the server, and works whether or not that is running.",
    )
    .option("--json", "print the result, or the error, as one JSON object")
    .version(
      args.includes("--json") ? JSON.stringify({ ok: true, version: VERSION }) : VERSION,
      "--version",
      "print the version",
    )
    .addHelpText("after", "\nExit codes: 0 done, 1 failed or refused, 2 wrong usage.")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help for usage.")
    .exitOverride();
  watchForLostFlags(program);
  startCommand(program, build);
  for (const addTo of [
    doctorCommand,
    operatorsCommand,
    usersCommand,
    teamsCommand,
    appsCommand,
    policyCommand,
    configCommand,
    reportCommand,
    auditCommand,
    webhooksCommand,
    directoryCommand,
    scimCommand,
    mailCommand,
    keysCommand,
    backupCommand,
    restoreCommand,
    totpCommand,
  ])
    addTo(program);

  try {
    await program.parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0;
    const { message, stack } = error as Error;
    const usage = error instanceof CommanderError;
    const expected = error instanceof CommandFailure || error instanceof SetupError;
    const code = error instanceof CommandFailure ? error.code : usage ? "usage" : expected ? "setup" : "fault";
    if (args.includes("--json"))
      console.log(JSON.stringify({ ok: false, code, message, ...(error instanceof CommandFailure && error.data) }));
    else if (!usage) console.error(expected ? message : stack);
    return usage ? 2 : 1;
  }
}
