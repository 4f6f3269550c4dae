// PostgreSQL refuses to run as root, so under root it runs as "nobody", who cannot enter folders such as root's home.
import { chmodSync, existsSync, mkdirSync, realpathSync, statSync } from "node:fs";
import path from "node:path";

export interface SystemUser {
  uid: number;
  gid: number;
}

const NOBODY: SystemUser = { uid: 65534, gid: 65534 };

export function runsAsRoot(): boolean {
  return process.getuid?.() === 0;
}

/** Who to run PostgreSQL as; undefined means ourselves. A database that an ordinary user made stays theirs. */
export function postgresUser(clusterDir: string): SystemUser | undefined {
  if (!runsAsRoot()) return undefined;
  const { uid, gid } = existsSync(clusterDir) ? statSync(clusterDir) : NOBODY;
  return uid === 0 ? NOBODY : { uid, gid };
}

export function isOpenToOthers(folder: string): boolean {
  const real = realpathSync(folder);
  const parent = path.dirname(real);
  return (statSync(real).mode & 0o001) !== 0 && (parent === real || isOpenToOthers(parent));
}

/** A lasting place that root alone can write to and "nobody" can reach. */
export function openFolder(): string {
  const folder = "/var/lib/sallyport";
  mkdirSync(folder, { recursive: true });
  chmodSync(folder, 0o755);
  return folder;
}
