import { about, askPrivately, readInput, repeated, userPath } from "@/cli/input";
import { CommandFailure, report } from "@/cli/output";
import { progressBar } from "@/cli/progress";
import { withPlatform } from "@/cli/with-platform";
import { KEY_ENCODINGS } from "@/lib/factors/totp/parse-key";
import type { ImportOptions } from "@/lib/import/import-users";
import { importUsers } from "@/lib/import/import-users";
import { MARK } from "@/lib/import/own/format";
import { LARGEST_FILE_MB } from "@/lib/import/problems";
import type { ImportFile } from "@/lib/import/read-files";
import { SOURCES } from "@/lib/import/sources/sources";
import { trialFor } from "@/lib/import/try-user";
import { createHashing } from "@/lib/platform/limits/hashing";
import { decodeText } from "@/lib/platform/text/decode";
import { holdHeapDown } from "@/server/heap";
import { type Command, Option } from "commander";
import { createReadStream } from "node:fs";
import { text } from "node:stream/consumers";
import { importRefusal, importWords, trialWords } from "./import-words";

interface Flags extends Omit<ImportOptions, "secret" | "ignoreColumns"> {
  ignoreColumn?: string[];
  sourceSecret?: string;
  check?: string;
}

/** Our own export takes about 2 kB for each person, and has to come back whole. */
const OWN_LIMIT = { bytes: 2 ** 29, inWords: "512 MB. Use a backup for so large a site" };

export function importCommand(users: Command): void {
  users
    .command("import <file...>")
    .description(
      "move users in from another system's export or a list of your own, all or none; - reads standard input",
    )
    .option("--dry-run", "check and count, but change nothing")
    .option("--check <email>", "ask for this user's password and code, say whether each would work, and change nothing")
    .addOption(
      new Option("--from <source>", "the system that the files are from, if it is not recognised").choices(
        Object.keys(SOURCES),
      ),
    )
    .option("--source-secret <file>", "a file with the secret that the source encrypted keys with, or with its pepper")
    .addOption(
      new Option("--key-encoding <how>", "how the keys in a list of your own are written").choices(KEY_ENCODINGS),
    )
    .option("--passwords-by-mail", "give people with no usable password an account, whose password they set by mail")
    .option("--must-enrol", "let in people whose second factor did not come along, under a duty to set one up")
    .option("--skip-without-address", "leave out entries that have no e-mail address")
    .option("--encoding <name>", "the code page of a file that is not UTF-8 or UTF-16, such as windows-1252")
    .option("--ignore-column <header>", "leave this column unread; may be repeated", repeated)
    .action(async (names: string[], { ignoreColumn, sourceSecret, check, ...flags }: Flags) => {
      holdHeapDown();
      if ([...names, sourceSecret, check && "-"].filter((name) => name === "-").length > 1)
        throw new CommandFailure(
          "usage",
          "Standard input can give only one thing: a file, the secret, or the answers to --check.",
        );
      const limit = { bytes: LARGEST_FILE_MB * 2 ** 20, inWords: `${LARGEST_FILE_MB} MB. Split it` };
      const files = names.map((name) => ({
        name,
        load: async () => about(name, readInput(name, (await isOwnExport(name)) ? OWN_LIMIT : limit)),
      }));
      const options = {
        ...flags,
        ignoreColumns: ignoreColumn,
        secret: sourceSecret && (await readSecret(sourceSecret)),
      };
      return check ? checkUser(users, files, check, options) : runImport(users, files, options);
    });
}

async function runImport(users: Command, files: ImportFile[], options: ImportOptions): Promise<void> {
  const { dryRun = false } = options;
  const progress = progressBar(dryRun ? "Trying" : "Importing");
  const outcome = await withPlatform((ctx) => importUsers(ctx, files, { ...options, progress }));
  if (!outcome.ok) throw importRefusal(outcome.problems);
  report(users, { ...outcome, dryRun }, importWords(outcome, dryRun));
}

async function checkUser(users: Command, files: ImportFile[], email: string, options: ImportOptions): Promise<void> {
  const hashing = createHashing();
  const asker = askPrivately();
  try {
    const trial = await trialFor({ hashing, clock: () => new Date() }, files, email, options);
    if (!trial.ok) throw importRefusal(trial.problems);
    const password = await trial.tryPassword(await asker.ask("Their password: ", Boolean(trial.user.passwordHash)));
    const code = trial.tryCode(await asker.ask("Their app's current code: ", Boolean(trial.user.keys?.length)));
    const [result, words] = [{ email: trial.user.email, password, code }, trialWords(trial, password, code)];
    if ([password, code].includes("fails")) throw new CommandFailure("check-failed", words, result);
    report(users, result, words);
  } finally {
    asker.close();
    await hashing.close();
  }
}

async function isOwnExport(name: string): Promise<boolean> {
  return (await text(createReadStream(userPath(name), { end: 99 })).catch(() => "")).includes(MARK);
}

/** An editor's last line break is not part of it. The failure does not repeat the path, which may be the secret itself. */
async function readSecret(file: string): Promise<string> {
  const bytes = await about(
    "--source-secret takes a file, never the secret",
    readInput(file, { bytes: 65_536, inWords: "64 kB" }),
  );
  const secret = decodeText(bytes)?.replace(/\r\n/g, "\n").replace(/\n+$/, "");
  if (!secret) throw new CommandFailure("unreadable", "The file behind --source-secret is empty, or is not text.");
  return secret;
}
