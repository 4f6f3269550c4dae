import { about, readInput } from "@/cli/input";
import { CommandFailure, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { applyConfig, type Change, type Plan } from "@/lib/config-file/apply";
import { asYaml, exportConfig } from "@/lib/config-file/export";
import { type Problem, readConfigFile } from "@/lib/config-file/read";
import { jsonSchema } from "@/lib/config-file/schema";
import type { Refusal } from "@/lib/platform/outcome";
import { decodeText } from "@/lib/platform/text/decode";
import { firstFew, plural } from "@/lib/platform/text/format";
import { oneLine } from "@/lib/platform/text/typed";
import { plainWords, type RefusalCode } from "@/lib/web/wording";
import type { Command } from "commander";

export function configCommand(program: Command): void {
  const config = program.command("config").description("keep the policy, teams, apps and webhooks in a file");

  config
    .command("export")
    .description("print them as YAML, with no secrets")
    .action(() =>
      withPlatform(async (ctx) => {
        const file = await exportConfig(ctx);
        report(config, file, asYaml(file).trimEnd());
      }),
    );

  config
    .command("apply <file>")
    .description("make the site match a file, all or nothing; what it leaves out stays; - reads standard input")
    .option("--dry-run", "show the plan, and change nothing")
    .option("--prune", "also remove the apps and webhooks that its lists leave out")
    .action(async (name: string, { dryRun = false, prune = false }: { dryRun?: boolean; prune?: boolean }) => {
      const text = decodeText(await about(name, readInput(name, { bytes: 16 * 2 ** 20, inWords: "16 MB" })));
      if (!text?.trim()) throw refusal([{ cause: "The file is empty, or is not text in UTF-8 or UTF-16." }]);
      const read = readConfigFile(text);
      if (!read.ok) throw refusal(read.problems);
      const applied = await withPlatform((ctx) => applyConfig(ctx, read.file, { dryRun, prune, env: process.env }));
      if (applied.ok) return report(config, { ...applied, dryRun }, planWords(applied, dryRun));
      const { path, why } = applied;
      throw refusal([
        { line: read.lineOf(path), cause: typeof why === "string" ? why : plainWords(why as Refusal<RefusalCode>) },
      ]);
    });

  config
    .command("schema")
    .description("print the file's JSON Schema, for an editor")
    .action(() => report(config, { schema: jsonSchema() }, JSON.stringify(jsonSchema(), null, 2)));
}

function refusal(problems: Problem[]): CommandFailure {
  const shown = problems.slice(0, 50);
  const lines = shown.map(({ line, cause }) => oneLine(line ? `Line ${line}: ${cause}` : cause));
  return new CommandFailure("config-refused", [...lines, "Nothing was changed."].join("\n"), { problems: shown });
}

function planWords({ changes, leftAlone }: Plan, dryRun: boolean): string {
  const others = firstFew(leftAlone.map(({ kind, name }) => `${kind} ${name}`));
  const count = plural(changes.length, "change");
  return [
    ...changes.flatMap(changeWords),
    ...(others ? [`Not in the file, and left alone: ${others}.`] : []),
    changes.length === 0
      ? "The site matches the file. Nothing was changed."
      : dryRun
        ? `That would be ${count}. Nothing was changed.`
        : `Made ${count}.`,
    ...(changes.some(({ secret }) => secret) ? ["The new secrets are not shown again."] : []),
  ].join("\n");
}

function changeWords({ action, kind, name, keys, secret }: Change): string[] {
  const shown = (value: unknown): string => oneLine([value ?? []].flat().join(", ")).slice(0, 200) || "none";
  return [
    `${{ add: "+ Add", change: "~ Change", remove: "- Remove" }[action]} ${kind} ${name}`,
    ...Object.entries(keys).map(([key, { from, to }]) =>
      key === "secret"
        ? `    secret: ${secret ?? to}`
        : `    ${key}: ${action === "change" ? `${shown(from)} -> ` : ""}${shown(to)}`,
    ),
  ];
}
