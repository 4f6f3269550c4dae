import type { ServeOptions } from "@/server/serve";
import { Command } from "commander";

export function startCommand(program: Command, build: ServeOptions["build"]): void {
  program
    .command("start")
    .description("start the database, migrate it, and serve")
    .action(async () => (await import("@/server/serve")).serve({ dev: false, build }));
}
