import { columns, report } from "@/cli/output";
import { type AccessRow, findAccess } from "@/lib/evidence/app-access";
import { recordExport } from "@/lib/evidence/audit-export";
import { aboutApp } from "@/lib/platform/audit/events";
import { formatUtc } from "@/lib/platform/text/format";
import { factorWords, whenWords } from "@/lib/web/wording/evidence";
import type { Command } from "commander";
import { onApp } from "./find";

export function accessCommand(apps: Command): void {
  apps
    .command("access <app>")
    .description("list who may enter an app, why, and when they last did")
    .action((id: string) =>
      onApp(id, async (ctx, app) => {
        await recordExport(ctx, "access", aboutApp(app));
        const { items } = await findAccess(ctx, app, undefined, Infinity);
        const text =
          items.length > 0
            ? columns([["Who", "Why", "May enter", "Factors", "Last entry"], ...items.map(cellsOf)])
            : "Nobody may enter.";
        report(apps, { client_id: app.id, name: app.name, access: items }, text);
      }),
    );
}

function cellsOf(row: AccessRow): string[] {
  return [
    row.email ?? row.name,
    row.why,
    whenWords(row),
    factorWords(row.factors),
    row.lastEnteredAt ? formatUtc(row.lastEnteredAt) : "None known",
  ];
}
