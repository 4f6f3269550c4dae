import { SetupError } from "@/lib/platform/config/setup-error";
import { accessSync, chmodSync, constants, existsSync, mkdirSync } from "node:fs";
import path from "node:path";
import { runsAsRoot } from "./database/unprivileged";

export function prepareDataDir(dataDir: string): void {
  try {
    // Under root, PostgreSQL's user must pass through it. The permissions of a folder that exists are not ours to change.
    if (mkdirSync(dataDir, { recursive: true })) chmodSync(dataDir, runsAsRoot() ? 0o711 : 0o700);
    for (const folder of [dataDir, path.join(dataDir, "secrets")].filter(existsSync)) {
      accessSync(folder, constants.R_OK | constants.W_OK);
    }
  } catch (error) {
    throw new SetupError(
      `Cannot use the data folder: ${(error as Error).message}.\nRun as the user who owns it, or set DATA_DIR to another folder.`,
    );
  }
}
