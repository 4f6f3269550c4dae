import { repeated } from "@/cli/input";
import type { AppForm } from "@/lib/apps/app-form";
import { APP_SETTINGS, isList } from "@/lib/apps/settings";
import { Command, Option } from "commander";

/** Adds the flags, and gives what reads those that were given. With `undoable`, each switch also has a --no- form. */
export function addAppOptions(command: Command, undoable: boolean = false): () => Partial<AppForm> {
  const options = APP_SETTINGS.map(([field, setting]) => {
    const { flag, label, hint } = setting;
    const help = [`${label}.`, hint?.replace(/^Optional\. ?/, ""), isList(setting) && "May be repeated."];
    const option = new Option(flag, help.filter(Boolean).join(" "));
    // A list is given by repeating its flag. Commander's own lists would swallow the argument that follows.
    command.addOption(isList(setting) ? option.argParser(repeated) : option);
    if (undoable && !option.required) command.addOption(new Option(flag.replace("--", "--no-")).hideHelp());
    return [field, option.attributeName()] as const;
  });
  return () => {
    const given = options
      .map(([field, name]) => [field, command.getOptionValue(name) as unknown] as const)
      .filter(([, value]) => value !== undefined);
    return Object.fromEntries(
      given.map(([field, value]) => [field, Array.isArray(value) ? value.filter(Boolean) : value]),
    );
  };
}
