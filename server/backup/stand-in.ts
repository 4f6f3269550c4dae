import type { Config } from "@/lib/platform/config/config";
import { SetupError } from "@/lib/platform/config/setup-error";
import { lacksRoom } from "@/lib/platform/database/outage";
import { DiskFull } from "@/server/database/embedded";
import { pidFileOf } from "@/server/database/stale-lock";
import type { Survey } from "@/server/database/survey";
import { isOpenToOthers, runsAsRoot } from "@/server/database/unprivileged";
import { openDatabase } from "@/server/open-platform";
import { keptSecret, readSecret } from "@/server/secrets";
import type { Teardown } from "@/server/teardown";
import { chmodSync, chownSync, cpSync, lstatSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/** An embedded database can't start on a full disk, which is when a backup is wanted most. A copy of it can, on another. */
export async function openForBackup(config: Config, teardown: Teardown, file: string): Promise<Survey> {
  try {
    return await openDatabase(config, teardown);
  } catch (error) {
    if (!(error instanceof DiskFull)) throw error;
    const beside = path.dirname(file);
    const folder = runsAsRoot() && !isOpenToOthers(beside) ? tmpdir() : beside;
    if (await lacksRoom(folder, "start")) throw new SetupError(`${error.message}\nOr name a file on another disk.`);
    console.error(`The database's disk is full, so the backup is read from a copy of it in ${folder}.`);
    const DATA_DIR = mkdtempSync(path.join(folder, "sallyport-"));
    teardown.add(() => rmSync(DATA_DIR, { recursive: true, force: true }));
    chmodSync(DATA_DIR, 0o711);
    copyCluster(error.clusterDir, path.join(DATA_DIR, "postgres"));
    keptSecret(DATA_DIR, "database-password", () => readSecret(config.DATA_DIR, "database-password") ?? "");
    return openDatabase({ ...config, DATA_DIR }, teardown);
  }
}

function copyCluster(from: string, to: string): void {
  cpSync(from, to, { recursive: true, filter: (source) => source !== pidFileOf(from) });
  chmodSync(to, 0o700);
  const { uid, gid } = lstatSync(from);
  if (runsAsRoot())
    for (const name of ["", ...readdirSync(to, { recursive: true, encoding: "utf8" })])
      chownSync(path.join(to, name), uid, gid);
}
