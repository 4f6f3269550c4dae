// Without "--" after the script's name, npm keeps every flag for itself. A lost --dry-run or --require-2fa must not pass.
import type { Command, Option } from "commander";

/** A shell may set these for npm's own sake, and a command that loses one only does less. */
const NPMS_OWN = ["--json", "--yes", "--force", "--offline"];

const NPM_HINT = "With npm, flags need a -- before them: npm run sallyport -- …";

export function watchForLostFlags(program: Command): void {
  if (process.env.npm_lifecycle_event !== "sallyport") return;
  program.showHelpAfterError(`Add --help for usage. ${NPM_HINT}`).hook("preAction", (_, command) => {
    // One that arrived shows that the "--" was there.
    if (command.options.some((option) => command.getOptionValueSource(option.attributeName()) === "cli")) return;
    const lost = command.options.find((option) => !NPMS_OWN.includes(option.long ?? "") && wasKept(option));
    if (lost) command.error(`error: npm kept ${lost.long} for itself, so nothing was done`);
  });
}

/** npm passes --some-flag on as npm_config_some_flag, and --no-some-flag as the same with no value. */
function wasKept(option: Option): boolean {
  const [name, negates] = [option.name(), option.negate];
  const value = process.env[`npm_config_${(negates ? name.slice(3) : name).replaceAll("-", "_")}`];
  return negates ? value === "" : Boolean(value);
}
