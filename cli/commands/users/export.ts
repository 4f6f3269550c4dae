import { userPath } from "@/cli/input";
import { orFail, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { exportUsers } from "@/lib/import/own/export-users";
import { plural } from "@/lib/platform/text/format";
import { holdHeapDown } from "@/server/heap";
import { writePrivateFile } from "@/server/private-file";
import type { Command } from "commander";
import { pipeline } from "node:stream/promises";

export function exportCommand(users: Command): void {
  users
    .command("export <file>")
    .description(
      "write everyone to a new file that only you can read, as JSON that `users import` takes; operators are told",
    )
    .option("--with-secrets", "add password hashes, authenticator keys, passkeys and backup codes")
    .action((name: string, { withSecrets = false }: { withSecrets?: boolean }, command: Command) => {
      if (name === "-") command.error("error: give a file; standard output could end up in a log");
      holdHeapDown();
      return withPlatform(async (ctx) => {
        const file = userPath(name);
        const count = await writePrivateFile(file, async (stream) => {
          const { count, pieces } = orFail(await exportUsers(ctx, withSecrets));
          await pipeline(pieces, stream);
          return count;
        });
        const remark = withSecrets
          ? "Whoever reads it can make everyone's codes. Delete it when you are done."
          : "It has no passwords or factors. --with-secrets adds them.";
        report(users, { file, count, withSecrets }, `Wrote ${plural(count, "account")} to ${file}\n${remark}`);
      });
    });
}
