import { columns, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { recordExport } from "@/lib/evidence/audit-export";
import { EXCEPTION_KINDS } from "@/lib/evidence/exceptions";
import { type Group, makeReport, type Report } from "@/lib/evidence/report";
import { formatUtc } from "@/lib/platform/text/format";
import { factorWords, NO_END, REQUIRES, summaryFacts } from "@/lib/web/wording/evidence";
import type { Command } from "commander";

export function reportCommand(program: Command): void {
  program
    .command("report")
    .description("print who has which second factor, by team and by app, and every exception")
    .action(() =>
      withPlatform(async (ctx) => {
        await recordExport(ctx, "2FA report");
        const made = await makeReport(ctx);
        report(program, made, reportWords(made));
      }),
    );
}

function reportWords(made: Report): string {
  const table = (title: string, head: string[], rows: string[][]): string =>
    `${title}\n${rows.length > 0 ? columns([head, ...rows]) : "None."}`;
  const groups = (title: string, rows: Group[]): string =>
    table(
      title,
      ["Name", "Requires", "People", "Passkey", "Authenticator", "No factor"],
      rows.map(({ name, requires, people, passkey, authenticator, none }) => [
        name,
        REQUIRES[requires],
        ...[people, passkey, authenticator, none].map(String),
      ]),
    );
  return [
    `2FA report of ${made.site}, as of ${formatUtc(made.asOf)}, by Sallyport ${made.version}\n${made.disclaimer}`,
    columns(Object.entries(summaryFacts(made))),
    groups(
      "By team",
      made.teams.map((team) => ({ ...team, name: `${team.name} (${team.slug})` })),
    ),
    groups("By app, of those who can enter now", made.apps),
    table(
      "Exceptions",
      ["Kind", "Who or what", "Ends", "Reason"],
      made.exceptions.map(({ kind, subject, until, reason }) => [
        EXCEPTION_KINDS[kind],
        subject,
        until ? formatUtc(until) : NO_END,
        reason,
      ]),
    ),
    table(
      "People",
      ["Address", "Factors", "Teams", "Apps"],
      made.people.map(({ email, factors, teams, apps }) => [
        email,
        factorWords(factors),
        teams.join(" "),
        apps.join(", "),
      ]),
    ),
  ].join("\n\n");
}
