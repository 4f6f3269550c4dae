import { about, readInput, repeated } from "@/cli/input";
import { CommandFailure } from "@/cli/output";
import type { AppForm } from "@/lib/apps/app-form";
import { LARGEST_METADATA_KB } from "@/lib/apps/saml/presets";
import { APP_SETTINGS, isList } from "@/lib/apps/settings";
import { decodeText } from "@/lib/platform/text/decode";
import { Command, Option } from "commander";

/** Adds the flags, and gives what reads those that were given. With `undoable`, each switch also has a --no- form. */
export function addAppOptions(command: Command, undoable: boolean = false): () => Promise<Partial<AppForm>> {
  const options = APP_SETTINGS.map(([field, setting]) => {
    const { flag, label, hint, choices } = setting;
    const help = [`${label}.`, hint?.replace(/^Optional\. ?/, ""), isList(setting) && "May be repeated."];
    const option = new Option(flag, help.filter(Boolean).join(" "));
    if (choices) option.choices(Object.keys(choices));
    // A list is given by repeating its flag. Commander's own lists would swallow the argument that follows.
    command.addOption(isList(setting) ? option.argParser(repeated) : option);
    if (undoable && !option.required) command.addOption(new Option(flag.replace("--", "--no-")).hideHelp());
    return [field, setting.type, option.attributeName()] as const;
  });
  return async () => {
    const given: [string, unknown][] = [];
    for (const [field, type, name] of options) {
      const value: unknown = command.getOptionValue(name);
      if (type === "file" && value) given.push([field, await readText(String(value))]);
      else if (value !== undefined) given.push([field, Array.isArray(value) ? value.filter(Boolean) : value]);
    }
    return Object.fromEntries(given);
  };
}

async function readText(file: string): Promise<string> {
  const limit = { bytes: 2 * LARGEST_METADATA_KB * 1024, inWords: `${LARGEST_METADATA_KB} kB` };
  const text = decodeText(await about(file, readInput(file, limit)));
  if (!text?.trim()) throw new CommandFailure("unreadable", `${file} is empty, or is not text in UTF-8 or UTF-16.`);
  return text;
}
