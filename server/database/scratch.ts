import { type Teardown, withTeardown } from "@/server/teardown";
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { openEmbedded } from "./embedded";

export function makeScratchDataDir(): string {
  const dataDir = mkdtempSync(path.join(tmpdir(), "sallyport-"));
  chmodSync(dataDir, 0o711);
  return dataDir;
}

export function removeScratchDataDir(dataDir: string): void {
  const pointer = path.join(dataDir, "postgres-location");
  if (existsSync(pointer)) rmSync(path.dirname(readFileSync(pointer, "utf8").trim()), { recursive: true });
  rmSync(dataDir, { recursive: true });
}

/** An empty PostgreSQL of its own, for tests and schema tools. Closing it removes every trace. */
export async function openScratchDatabase(): Promise<{ url: string; close(): Promise<void> }> {
  const dataDir = makeScratchDataDir();
  const { url, release } = await openEmbedded(dataDir);
  return { url, close: () => release().then(() => removeScratchDataDir(dataDir)) };
}

export function scratchDatabase(teardown: Teardown): Promise<{ url: string }> {
  return teardown.own(openScratchDatabase(), ({ close }) => close());
}

export function withScratchDatabase<Result>(work: (url: string) => Promise<Result>): Promise<Result> {
  return withTeardown(async (teardown) => work((await scratchDatabase(teardown)).url));
}
