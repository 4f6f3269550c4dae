import { loadConfig } from "@/lib/platform/config/config";
import { plural } from "@/lib/platform/text/format";
import { rotateKeys } from "@/server/keys/rotate";
import { keysAreGenerated } from "@/server/keys/source";
import { openPlatform } from "@/server/open-platform";
import { secretPath } from "@/server/secrets";
import { withTeardown } from "@/server/teardown";
import { Command } from "commander";
import { report } from "../output";
import { progressBar } from "../progress";
import { asCommand } from "../with-platform";

export function keysCommand(program: Command): void {
  const keys = program.command("keys").description("manage the encryption keys");
  keys
    .command("rotate")
    .description("re-encrypt everything with a new key, while serving; run it again to resume")
    .action(() =>
      withTeardown(async (teardown) => {
        const platform = await openPlatform(loadConfig(), teardown, { recordKey: false, upgrade: false });
        const rotation = await rotateKeys(
          { ...asCommand(platform), keyring: platform.keyring },
          progressBar("Re-encrypting"),
        );
        const { keyId, reencrypted, retired } = rotation;
        const { config } = platform;
        const lines =
          retired.length > 0
            ? [
                `Re-encrypted ${plural(reencrypted, "value")} with the key ${keyId}.`,
                `The database no longer needs ${retired.join(", ")}, but earlier backups do.`,
              ]
            : [
                `Everything is under the key ${keyId} already. To rotate, put a new key first in your list and run this again.`,
              ];
        if (keysAreGenerated(config))
          lines.push(`Make a new copy of ${secretPath(config.DATA_DIR, "encryption-keys")}.`);
        report(keys, rotation, lines.join("\n"));
      }),
    );
}
