// Takes a fresh clone to the point where TypeScript can run. Plain JavaScript, because nothing is installed yet.
import { existsSync, rmSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "./bundle.mjs";
import { CATALOGUE_MODULE, catalogueFiles, writeCatalogueModule } from "./catalogues.mjs";
import { install, installAll, installForServing, noteInstalled } from "./install.mjs";
import { generateClient, SCHEMA_COPY, schemaFiles } from "./schema.mjs";
import { step, whenChanged } from "./step.mjs";

const CLIENT_STAMP = "lib/platform/generated/.stamp";
const SERVING = ["start", "build", "sallyport", "example"];
const root = path.dirname(import.meta.dirname);

/**
 * Installs and generates what is missing, then runs `scripts/tasks/<task>.ts` in this process.
 * @param {string} task
 * @returns {Promise<void>}
 */
export async function bootstrap(task) {
  process.chdir(root);
  // Prisma's CLI downloads a native schema engine unless this names an existing file. What we run of it never starts one.
  process.env.PRISMA_SCHEMA_ENGINE_BINARY = process.execPath;

  // npm runs "prepare" when it packs or installs from git, which is what it is for, but also after a plain install here.
  const { npm_command: command = "", INIT_CWD: from = root } = process.env;
  if (task === "prepare" && ["install", "ci"].includes(command) && !path.relative(root, from).startsWith(".."))
    return noteInstalled();

  const sideBySide = [SERVING.includes(task) ? installForServing() : installAll(), generateDatabaseClient()];
  // Neither is left half done by the other's failure.
  await Promise.allSettled(sideBySide);
  await Promise.all(sideBySide);
  await whenChanged(catalogueFiles(), `${CATALOGUE_MODULE}.stamp`, writeCatalogueModule);
  if (task === "bench" || task === "test")
    await install("bench", "Installing better-auth, to compare with and import from");
  await import(pathToFileURL(await bundle(task)).href);
}

/** @type {() => Promise<void>} */
async function generateDatabaseClient() {
  await install("prisma/cli", "Installing Prisma's generator");
  if (!existsSync(SCHEMA_COPY)) rmSync(CLIENT_STAMP, { force: true });
  await whenChanged(["prisma/cli/package-lock.json", ...schemaFiles()], CLIENT_STAMP, () => {
    // Or a schema that failed, and is then put back as it was, would leave its copy behind.
    rmSync(CLIENT_STAMP, { force: true });
    return generateClient((command) =>
      step(command === "format" ? "Joining the schema's files" : "Generating the database client", process.execPath, [
        "prisma/cli/node_modules/prisma/build/index.js",
        command,
        `--schema=${SCHEMA_COPY}`,
      ]),
    );
  });
}
