// Installs packages, and for serving only those that it needs.
import { execSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { isCurrent, step, whenChanged } from "./step.mjs";

/** Named one by one, since a builder's own development packages may well be needed for the build. */
const FOR_CHECKS_ONLY = [
  "@formatjs/icu-messageformat-parser",
  "@node-saml/node-saml",
  "@playwright/test",
  "@prisma/schema-engine-wasm",
  "@sparticuz/chromium",
  "axe-core",
  "eslint",
  "eslint-config-next",
  "express-oauth2-jwt-bearer",
  "fast-check",
  "knip",
  "mailparser",
  "oidc-client-ts",
  "playwright",
  "prettier",
  "prettier-plugin-organize-imports",
  "smtp-server",
  "vitest",
];

const LOCK = ["./package-lock.json"];
const [WHOLE_STAMP, SERVING_STAMP] = ["node_modules/.sallyport-stamp", "node_modules/.sallyport-serving-stamp"];
const STAGE = ".build/install";

/** @type {(folder: string, title: string) => Promise<void>} */
export function install(folder, title) {
  return whenChanged([`${folder}/package-lock.json`], `${folder}/${WHOLE_STAMP}`, () => npm(title, folder, "ci"));
}

/** @type {() => Promise<void>} */
export function installAll() {
  if (!isCurrent(LOCK, SERVING_STAMP)) return install(".", "Installing packages (about a minute, once)");
  // `npm ci` would empty the folder under a server that runs from it.
  const title = "Installing the packages for tests and checks (once)";
  return whenChanged(LOCK, WHOLE_STAMP, () => npm(title, ".", "install", "--no-save"));
}

/**
 * npm can't leave out single packages. So it installs from the whole lock file beside a shortened manifest.
 * @type {() => Promise<void>}
 */
export async function installForServing() {
  if (isCurrent(LOCK, WHOLE_STAMP)) return;
  await whenChanged(LOCK, SERVING_STAMP, async () => {
    // A tree that has had the rest keeps it. And a package given by its path would not be found from another folder.
    if (existsSync(WHOLE_STAMP) || /"file:|"link": true/.test(readFileSync("package-lock.json", "utf8")))
      return installAll();
    const manifest = JSON.parse(readFileSync("package.json", "utf8"));
    for (const name of FOR_CHECKS_ONLY) delete manifest.devDependencies[name];
    mkdirSync(STAGE, { recursive: true });
    writeFileSync(`${STAGE}/package.json`, JSON.stringify(manifest));
    if (existsSync(".npmrc")) copyFileSync(".npmrc", `${STAGE}/.npmrc`);
    try {
      writeFileSync(`${STAGE}/package-lock.json`, lockWithAddresses());
      await npm("Installing packages (under a minute, once)", STAGE, "ci");
    } catch {
      copyFileSync("package-lock.json", `${STAGE}/package-lock.json`);
      await npm("Installing packages by the addresses that the registry gives", STAGE, "ci");
    }
    rmSync("node_modules", { recursive: true, force: true });
    renameSync(`${STAGE}/node_modules`, "node_modules");
    rmSync(STAGE, { recursive: true });
  });
}

/**
 * The lock file names no registry, so npm would fetch every package's list of versions, which nearly doubles its time.
 * @type {() => string}
 */
function lockWithAddresses() {
  const settings = JSON.parse(execSync("npm config list --json", { encoding: "utf8", stdio: "pipe" }));
  const lock = JSON.parse(readFileSync("package-lock.json", "utf8"));
  for (const [folder, entry] of Object.entries(lock.packages)) {
    if (!entry.integrity) continue;
    const name = entry.name ?? folder.split("node_modules/").at(-1);
    const registry = settings[`${name.split("/")[0]}:registry`] ?? settings.registry;
    entry.resolved ??= `${registry.replace(/\/$/, "")}/${name}/-/${name.split("/").at(-1)}-${entry.version}.tgz`;
  }
  return JSON.stringify(lock);
}

/**
 * After someone's own `npm install`.
 * @type {() => Promise<void>}
 */
export async function noteInstalled() {
  if (existsSync("node_modules/esbuild")) await whenChanged(LOCK, WHOLE_STAMP, () => undefined);
}

/** @type {(title: string, folder: string, ...command: string[]) => Promise<void>} */
function npm(title, folder, ...command) {
  const cli = process.env.npm_execpath?.endsWith("npm-cli.js") ? process.env.npm_execpath : undefined;
  const flags = ["--include=dev", "--ignore-scripts", "--loglevel=error"];
  // These two undo what an outer `npm install --global` or `npm pack --dry-run` leaves in the environment.
  const args = [...command, "--prefix", folder, ...flags, "--no-global", "--no-dry-run"];
  return cli ? step(title, process.execPath, [cli, ...args]) : step(title, "npm", args);
}
