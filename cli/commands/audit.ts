import { userPath } from "@/cli/input";
import { CommandFailure, orFail, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { appsNamed, findApp } from "@/lib/apps/apps";
import { type EventFormat, eventsAs, exportEvents } from "@/lib/evidence/audit-export";
import { eventJson } from "@/lib/platform/audit/as-json";
import { type EventFilter, findEvents } from "@/lib/platform/audit/log";
import { parseEventType } from "@/lib/platform/audit/types";
import type { Context } from "@/lib/platform/context";
import type { AuditEvent } from "@/lib/platform/generated/client";
import { parsePeriod } from "@/lib/platform/text/dates";
import { parseEmail } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import { holdHeapDown } from "@/server/heap";
import { writePrivateFile } from "@/server/private-file";
import { type Command, Option } from "commander";
import { pipeline } from "node:stream/promises";

type Flags = Partial<Record<"user" | "actor" | "app" | "type" | "since" | "until", string>> & { format?: EventFormat };

export function auditCommand(program: Command): void {
  const audit = program.command("audit").description("take the audit log away");
  audit
    .command("export [file]")
    .description("write it, newest first, to a new file or to standard output")
    .addOption(new Option("--format <format>", "CSV, unless the file's name ends in .jsonl").choices(["csv", "jsonl"]))
    .option("--user <email>", "about this person, under any address that they have had")
    .option("--actor <who>", 'done to others by this address, or by an actor such as "command line"')
    .option("--app <app>", "about this app")
    .option("--type <kind>", "of this kind, or of a subject such as recovery")
    .option("--since <date>", "from this day or time, as in 2027-03-01")
    .option("--until <date>", "up to and including this day")
    .action((name: string | undefined, flags: Flags) => {
      holdHeapDown();
      const format = flags.format ?? (/\.(jsonl|ndjson)$/i.test(name ?? "") ? "jsonl" : "csv");
      return withPlatform(async (ctx) => {
        const filter = await filterOf(ctx, flags);
        let count = 0;
        async function* pages(): AsyncGenerator<AuditEvent[]> {
          for await (const page of await exportEvents(ctx, filter)) yield ((count += page.length), page);
        }
        if (!name || name === "-")
          return print(audit.optsWithGlobals().json ? asOneObject(pages()) : eventsAs(format, pages()));
        const file = userPath(name);
        await writePrivateFile(file, (stream) => pipeline(eventsAs(format, pages()), stream));
        report(audit, { file, count }, `Wrote ${plural(count, "event")} to ${file}`);
      });
    });
}

async function filterOf(ctx: Context, { user, actor, app, type, since, until }: Flags): Promise<EventFilter> {
  const { startsAt, endsAt } = orFail(parsePeriod({ from: since, until })).period;
  return {
    email: user === undefined ? undefined : orFail(parseEmail(user)).email,
    actor,
    app: app === undefined ? undefined : await appNamed(ctx, app),
    type: type === undefined ? undefined : orFail(parseEventType(type)).type,
    from: startsAt ?? undefined,
    until: endsAt ?? undefined,
  };
}

/** One that has been removed is still in the log. */
async function appNamed(ctx: Context, name: string): Promise<EventFilter["app"]> {
  const byId = await findApp(ctx, name);
  const [app, ...namesakes] = byId ? [byId] : await appsNamed(ctx, name);
  if (namesakes.length > 0)
    throw new CommandFailure("app-ambiguous", "Several apps have that name. Give the client id of one.");
  if (app) return app;
  if ((await findEvents(ctx, { app: { name } }, undefined, 1)).items.length > 0) return { name };
  throw new CommandFailure("no-such-app", "No app has that name or client id, and the log names none so.");
}

async function* asOneObject(pages: AsyncIterable<AuditEvent[]>): AsyncGenerator<string> {
  let before = '{"events":[';
  for await (const page of pages) {
    yield before + page.map((event) => JSON.stringify(eventJson(event))).join();
    before = ",";
  }
  yield '],"ok":true}\n';
}

/** A reader that has seen enough, as `head` does, is no fault. */
function print(pieces: AsyncIterable<string>): Promise<void> {
  return pipeline(pieces, process.stdout, { end: false }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}
