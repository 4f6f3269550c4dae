import { SetupError } from "@/lib/platform/setup-error";
import { Command, CommanderError } from "commander";
import { appsCommand } from "./commands/apps";
import { operatorsCommand } from "./commands/operators";
import { totpCommand } from "./commands/totp";
import { CommandFailure } from "./output";

/** Runs the `sallyport` command and gives its exit code. */
export async function main(args: string[]): Promise<number> {
  const program = new Command("sallyport")
    .description(
      "Operate Sallyport. It reads the same settings as the server, and works whether or not that is running.",
    )
    .option("--json", "print the result, or the error, as one JSON object")
    .addHelpText("after", "\nExit codes: 0 done, 1 failed or refused, 2 wrong usage.")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help for usage.")
    .exitOverride();
  for (const addTo of [operatorsCommand, appsCommand, totpCommand]) addTo(program);

  try {
    await program.parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0;
    const { message, stack } = error as Error;
    const usage = error instanceof CommanderError;
    const expected = error instanceof CommandFailure || error instanceof SetupError;
    const code = error instanceof CommandFailure ? error.code : usage ? "usage" : expected ? "setup" : "fault";
    if (args.includes("--json")) console.log(JSON.stringify({ ok: false, code, message }));
    else if (!usage) console.error(expected ? message : stack);
    return usage ? 2 : 1;
  }
}
