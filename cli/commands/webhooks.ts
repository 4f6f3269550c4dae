import { repeated } from "@/cli/input";
import { columns, CommandFailure, orFail, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { commandLine } from "@/lib/platform/config/how-to-run";
import { type Context, transaction } from "@/lib/platform/context";
import type { Webhook } from "@/lib/platform/generated/client";
import { formatUtc, plural } from "@/lib/platform/text/format";
import { backlogWords, typesWords } from "@/lib/web/wording/webhooks";
import { testWebhook } from "@/lib/webhooks/deliver";
import { deliveriesOf, retryDeliveries } from "@/lib/webhooks/deliveries";
import {
  addWebhook,
  findWebhook,
  listWebhooks,
  removeWebhook,
  renewWebhookSecret,
  updateWebhook,
} from "@/lib/webhooks/webhooks";
import type { Command } from "commander";

interface Flags {
  url?: string;
  type?: string[];
  allowHttp?: boolean;
  newSecret?: boolean;
}

export function webhooksCommand(program: Command): void {
  const webhooks = program
    .command("webhooks")
    .description("send audit events to other servers; each command takes a webhook's address or its id");
  const withSettings = (command: Command): Command =>
    command
      .option("--type <kind>", "only this kind of event, or a subject such as recovery; may be repeated", repeated)
      .option("--allow-http", "allow plain http, because it is on a private network");

  withSettings(webhooks.command("add <url>").description("add one, and print its secret")).action(
    (url: string, { type = [], allowHttp = false }: Flags) =>
      withPlatform(async (ctx) => {
        const { webhook, secret } = orFail(
          await addWebhook(ctx, { url, types: type.filter(Boolean), allowsHttp: allowHttp }),
        );
        const text = `Secret: ${secret}\n\nIt is not shown again. Give it to the receiver, and then run: ${commandLine(`webhooks test ${webhook.id}`)}`;
        report(webhooks, { ...describe(webhook), secret }, text);
      }),
  );

  withSettings(webhooks.command("set <webhook>").description('change one; --type "" takes all events again'))
    .option("--no-allow-http", "take that back")
    .option("--url <url>", "its new address")
    .option("--new-secret", "replace its secret, and print the new one")
    .action((typed: string, { url, type, allowHttp, newSecret }: Flags) =>
      onWebhook(typed, async (ctx, old) => {
        const change = {
          url: url ?? old.url,
          types: type?.filter(Boolean) ?? old.types,
          allowsHttp: allowHttp ?? old.allowsHttp,
        };
        const saved = await transaction(ctx, async (tx) => ({
          ...describe(orFail(await updateWebhook(tx, old.id, change)).webhook),
          secret: newSecret && orFail(await renewWebhookSecret(tx, old.id)).secret,
        }));
        report(webhooks, saved, `The webhook is saved.${saved.secret ? `\nSecret: ${saved.secret}` : ""}`);
      }),
    );

  webhooks
    .command("list")
    .description("list them")
    .action(() =>
      withPlatform(async (ctx) => {
        const all = await listWebhooks(ctx);
        const rows = all.map(({ id, url, types }) => [id, url, typesWords(types)]);
        report(webhooks, { webhooks: all.map(describe) }, columns(rows) || "There is no webhook.");
      }),
    );

  webhooks
    .command("show <webhook>")
    .description("show its recent deliveries")
    .action((typed: string) =>
      onWebhook(typed, async (ctx, webhook) => {
        const deliveries = await deliveriesOf(ctx, webhook.id);
        const rows = deliveries.recent.map(({ triedAt, type, state, fault }) => [
          triedAt ? formatUtc(triedAt) : "",
          type,
          state,
          fault ?? "",
        ]);
        const heading = `${webhook.url}\n${typesWords(webhook.types)}: ${backlogWords(deliveries)}.`;
        report(webhooks, { ...describe(webhook), ...deliveries }, `${heading}\n${columns(rows)}`.trimEnd());
      }),
    );

  webhooks
    .command("test <webhook>")
    .description("send it an event now")
    .action((typed: string) =>
      onWebhook(typed, async (ctx, { id }) => {
        orFail(await testWebhook(ctx, id));
        report(webhooks, { id }, "The receiver took the test.");
      }),
    );

  webhooks
    .command("retry <webhook>")
    .description("send again all events that failed")
    .action((typed: string) =>
      onWebhook(typed, async (ctx, { id }) => {
        const { count } = orFail(await retryDeliveries(ctx, id));
        report(webhooks, { id, count }, `The server sends ${plural(count, "event")} again.`);
      }),
    );

  webhooks
    .command("remove <webhook>")
    .description("remove one, with the events that wait for it")
    .action((typed: string) =>
      onWebhook(typed, async (ctx, { id }) => {
        orFail(await removeWebhook(ctx, id));
        report(webhooks, { id }, "The webhook is removed.");
      }),
    );
}

function onWebhook(typed: string, work: (ctx: Context, webhook: Webhook) => Promise<void>): Promise<void> {
  return withPlatform(async (ctx) => {
    const webhook = await findWebhook(ctx, typed);
    if (!webhook)
      throw new CommandFailure(
        "no-such-webhook",
        `No webhook has that address or id. See: ${commandLine("webhooks list")}`,
      );
    return work(ctx, webhook);
  });
}

function describe({ id, url, types, allowsHttp }: Webhook): object {
  return { id, url, types, allow_http: allowsHttp };
}
