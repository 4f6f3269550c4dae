import { loadConfig } from "@/lib/platform/config/config";
import { SetupError } from "@/lib/platform/config/setup-error";
import { writeBackup } from "@/server/backup/backup";
import { openForBackup } from "@/server/backup/stand-in";
import { keysAreGenerated } from "@/server/keys/source";
import { hasDatabase } from "@/server/open-platform";
import { secretPath } from "@/server/secrets";
import { withTeardown } from "@/server/teardown";
import { Command } from "commander";
import { userPath } from "../input";
import { report } from "../output";

export function backupCommand(program: Command): void {
  program
    .command("backup [file]")
    .description("write the database to a new file, while serving; the keys are not in it")
    .action(async (name: string = `sallyport-${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}.backup`) => {
      const [config, file] = [loadConfig(), userPath(name)];
      if (!hasDatabase(config)) throw new SetupError(`There is no database in ${config.DATA_DIR}. Check DATA_DIR.`);
      const { keyIds } = await withTeardown(async (teardown) =>
        writeBackup(await openForBackup(config, teardown, file), file),
      );
      const where = keysAreGenerated(config) ? secretPath(config.DATA_DIR, "encryption-keys") : "ENCRYPTION_KEYS";
      const warning = `The encryption keys are not in the backup, and it cannot be restored without them. Keep a copy of ${where} apart from it.`;
      report(program, { file, keyIds, warning }, `Wrote ${file}\n${warning}`);
    });
}
