import { about, isAtTerminal, readInput, repeated } from "@/cli/input";
import { CommandFailure, orFail } from "@/cli/output";
import { runSync } from "@/cli/run-sync";
import { withPlatform } from "@/cli/with-platform";
import type { Context } from "@/lib/platform/context";
import type { Reading } from "@/lib/sources/listing";
import { parseSourceName, USUAL_SOURCE } from "@/lib/sources/listing";
import type { SheetOptions } from "@/lib/sources/sheet/options";
import { LARGEST_SHEET_MB, SHEET, SHEET_FIELDS, unreadable } from "@/lib/sources/sheet/options";
import { readSheet } from "@/lib/sources/sheet/read-sheet";
import { holdHeapDown } from "@/server/heap";
import type { Command } from "commander";

interface Flags extends SheetOptions {
  source: string;
  dryRun?: boolean;
  force?: boolean;
  mail: boolean;
  yes?: boolean;
}

export function syncCommand(users: Command): void {
  users
    .command("sync <file>")
    .description("make accounts and teams follow a staff sheet, in CSV or .xlsx; - reads standard input")
    .option(
      "--source <name>",
      "the list that this sheet is; whoever that had before and now lacks is a leaver",
      USUAL_SOURCE,
    )
    .option("--dry-run", "print the plan, and change nothing")
    .option("--force", "apply a plan that shuts out many people at once")
    .option("--no-mail", "mail nobody; invitations are held until you send them")
    .option("--column <field=header>", `the column of a field: ${SHEET_FIELDS.join(", ")}; may be repeated`, repeated)
    .option("--status <word=active|inactive>", "what a status means; may be repeated", repeated)
    .option("--date-order <dmy|mdy>", "whether the day or the month comes first")
    .option("--encoding <name>", "the code page of a CSV file, such as windows-1250")
    .option("--sheet <name>", "the sheet of a workbook")
    .option("--yes", "don't ask first")
    .action((file: string, flags: Flags) => withPlatform((ctx) => syncSheet(ctx, users, file, flags)));
}

async function syncSheet(
  ctx: Context,
  command: Command,
  file: string,
  { source, dryRun, force, mail, yes, ...options }: Flags,
): Promise<void> {
  holdHeapDown();
  const { name } = orFail(parseSourceName(source));
  let reading: Promise<Reading> | undefined;
  const read = (): Promise<Reading> =>
    (reading ??= about(
      file,
      readInput(file, { bytes: LARGEST_SHEET_MB * 2 ** 20, inWords: `${LARGEST_SHEET_MB} MB` }),
    ).then(
      (bytes) => readSheet(bytes, options),
      ({ message }: CommandFailure) => unreadable(message),
    ));
  const asks = !yes && isAtTerminal();
  return runSync(ctx, command, { name, kind: SHEET }, read, { dryRun, asks, force, sendsMail: mail });
}
