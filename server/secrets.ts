import { decodeText } from "@/lib/platform/text/decode";
import { existsSync, linkSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";

type SecretName = "auth-secret" | "encryption-keys" | "database-password";

export function secretPath(dataDir: string, name: SecretName): string {
  return path.join(dataDir, "secrets", name);
}

export function readSecret(dataDir: string, name: SecretName): string | undefined {
  const file = secretPath(dataDir, name);
  return existsSync(file) ? textIn(file) : undefined;
}

export function replaceSecret(dataDir: string, name: SecretName, value: string): void {
  const file = secretPath(dataDir, name);
  writeFileSync(`${file}.${process.pid}`, `${value}\n`, { mode: 0o600, flush: true });
  renameSync(`${file}.${process.pid}`, file);
}

/** The secret on disk, made first if there is none. A link cannot overwrite, so two first starts agree on one value. */
export function keptSecret(dataDir: string, name: SecretName, make: () => string): string {
  const file = secretPath(dataDir, name);
  if (!existsSync(file)) {
    const draft = `${file}.${process.pid}`;
    mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(draft, `${make()}\n`, { mode: 0o600, flush: true });
    try {
      linkSync(draft, file);
    } catch (error) {
      if (!existsSync(file)) throw error;
    } finally {
      rmSync(draft);
    }
  }
  return textIn(file);
}

/** One that was put back by hand may have been saved by any editor. */
function textIn(file: string): string {
  const bytes = readFileSync(file);
  return (decodeText(bytes) ?? bytes.toString()).trim();
}
