// Lays examples/team-notes over a copy of this tree, as a builder would, and runs what they would.
import { SetupError } from "@/lib/platform/config/setup-error";
import { execFileSync } from "node:child_process";
import { cpSync, linkSync, mkdirSync, readdirSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";

const COPY = path.resolve(".build", "team-notes");
const LEFT_OUT = /^(\.(?!npmrc)|data$|dist$|test-results$|examples$)/;

function copy(from: string, to: string, put: (from: string, to: string) => void): void {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (from === "." && LEFT_OUT.test(entry.name)) continue;
    if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    // Packages are linked, since Next follows no symbolic link out of its folder and a copy would take a gigabyte.
    else if (entry.isDirectory()) copy(source, target, entry.name === "node_modules" ? linkSync : put);
    else put(source, target);
  }
}

function npm(...args: string[]): void {
  try {
    execFileSync(process.execPath, ["scripts/launch.mjs", ...args], { cwd: COPY, stdio: "inherit" });
  } catch {
    throw new SetupError(`In ${path.relative(".", COPY)}, "${args.join(" ")}" failed. Its output is above.`);
  }
}

rmSync(COPY, { recursive: true, force: true });
copy(".", COPY, cpSync);
// It fails if the example would replace a file of ours.
cpSync("examples/team-notes", COPY, { recursive: true, force: false, errorOnExist: true });
npm("migration", "add_notes");
npm("typecheck");
npm("test", "unit", "guards");
npm("test", "e2e", "notes.spec");
rmSync(COPY, { recursive: true });
