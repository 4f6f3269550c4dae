import { loadConfig } from "@/lib/platform/config/config";
import { examine } from "@/server/doctor";
import { withTeardown } from "@/server/teardown";
import { Command } from "commander";
import { CommandFailure, report } from "../output";

export function doctorCommand(program: Command): void {
  program
    .command("doctor")
    .description("check the database, migrations, keys, clock, SMTP, Redis and proxy settings; changes nothing")
    .action(async () => {
      const checks = await withTeardown((teardown) => examine(loadConfig(), teardown));
      const text = checks
        .map(({ name, status, detail }) => `${status.padEnd(8)}${name.padEnd(12)}${detail}`)
        .join("\n");
      if (checks.some(({ status }) => status === "failed")) throw new CommandFailure("check-failed", text, { checks });
      report(program, { checks }, text);
    });
}
