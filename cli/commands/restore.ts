import { recordEvent } from "@/lib/platform/audit/events";
import { loadConfig } from "@/lib/platform/config/config";
import { readSecretFile } from "@/lib/platform/config/secret-file";
import { SetupError } from "@/lib/platform/config/setup-error";
import { transaction } from "@/lib/platform/context";
import { formatUtc, plural } from "@/lib/platform/text/format";
import { loadBackup, readBackupHeader } from "@/server/backup/restore";
import { prepareDataDir } from "@/server/data-dir";
import { parseKeys, readKeys, requireKeys } from "@/server/keys/source";
import { openDatabase, openPlatform } from "@/server/open-platform";
import { keptSecret } from "@/server/secrets";
import { withTeardown } from "@/server/teardown";
import { Command } from "commander";
import { userPath } from "../input";
import { report } from "../output";
import { asCommand } from "../with-platform";

export function restoreCommand(program: Command): void {
  program
    .command("restore <file>")
    .description("load a backup into a new data folder or an empty database")
    .option("--keys <file>", "your copy of the encryption keys, to be put into the new data folder")
    .action(async (name: string, options: { keys?: string }) => {
      const [config, file] = [loadConfig(), userPath(name)];
      const header = await readBackupHeader(file);
      const present = readKeys(config);
      if (options.keys && present.length > 0)
        throw new SetupError(
          "This installation has encryption keys already, and a restore never overwrites. Leave --keys out.",
        );
      const keys = options.keys ? parseKeys(readSecretFile("--keys", userPath(options.keys)), options.keys) : present;
      if (keys.length === 0)
        throw new SetupError(
          "The encryption key of this backup is missing. Pass your copy with --keys, or set ENCRYPTION_KEYS.",
        );
      requireKeys(config, keys, header.keyIds, "backup");

      await withTeardown(async (teardown) => {
        await loadBackup(await openDatabase(config, teardown, console.error, true), file, header);
        if (options.keys) {
          prepareDataDir(config.DATA_DIR);
          keptSecret(config.DATA_DIR, "encryption-keys", () => keys.join("\n"));
        }
        const ctx = asCommand(await openPlatform(config, teardown));
        await transaction(ctx, (tx) => recordEvent(tx, null, "site.restored", { backupMadeAt: header.createdAt }));
        const warning =
          "All sessions, grants, personal tokens, trusted browsers, mailed links, invitations and open recoveries have ended. " +
          "Factors, passwords, backup codes, API keys and accounts that were removed, changed, used or disabled since the backup are back as they were.";
        const users = await ctx.db.user.count();
        report(
          program,
          { users, backupMadeAt: header.createdAt, warning },
          `Restored ${plural(users, "user")} as of ${formatUtc(new Date(header.createdAt))}.\n${warning}`,
        );
      });
    });
}
