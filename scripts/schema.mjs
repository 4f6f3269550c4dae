// Prisma wants both sides of a relation written out, and the other side of a builder's is in our file. So it works on a
// copy of all the files in prisma/, to which its own formatter adds what is missing.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

/** As deep as prisma/, so that the client's path holds. */
export const SCHEMA_COPY = ".schema";

/** @type {(folder?: string) => string[]} */
export function schemaFiles(folder = "prisma") {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".prisma"))
    .map((name) => `${folder}/${name}`);
}

/** @type {(prisma: (command: string) => Promise<void>) => Promise<void>} */
export async function generateClient(prisma) {
  rmSync(SCHEMA_COPY, { recursive: true, force: true });
  mkdirSync(SCHEMA_COPY);
  for (const file of schemaFiles()) copyFileSync(file, file.replace("prisma", SCHEMA_COPY));
  if (schemaFiles().length > 1) {
    addNamedRelations();
    await prisma("format");
  }
  await prisma("generate");
}

/**
 * The formatter would give one name to all that a model has with ours, as a task has with its author and its assignee.
 * @type {() => void}
 */
function addNamedRelations() {
  const [ours, model] = [`${SCHEMA_COPY}/schema.prisma`, /^model\s+(\w+)\s*\{(.*?)^\}/gms];
  let text = readFileSync(ours, "utf8");
  for (const file of schemaFiles(SCHEMA_COPY).filter((each) => each !== ours))
    for (const [, name, body = ""] of readFileSync(file, "utf8").matchAll(model))
      for (const [, field, target, relation] of body.matchAll(
        /^\s*(\w+)\s+(User|Team)\W.*@relation\((?:.*name:)?\s*("[^"]+")/gm,
      ))
        text = text.replace(
          `model ${target} {`,
          (opening) => `${opening}\n  ${field}Of${name} ${name}[] @relation(${relation})`,
        );
  writeFileSync(ours, text);
}
