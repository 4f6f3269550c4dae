import { columns, report } from "@/cli/output";
import { onUser, withPlatform } from "@/cli/with-platform";
import { nameOf } from "@/lib/accounts/names";
import { devicesOf } from "@/lib/factors/kinds";
import type { UserSummary } from "@/lib/operator/users";
import { findUsers } from "@/lib/operator/users";
import { findEvents, titleOf } from "@/lib/platform/audit/log";
import { allPages } from "@/lib/platform/database/paging";
import { english } from "@/lib/platform/language/translator";
import { formatUtc } from "@/lib/platform/text/format";
import { membershipsOf } from "@/lib/teams/roles";
import { type Command } from "commander";

export function listingCommands(users: Command): void {
  users
    .command("list [search]")
    .description("list everyone, or those whose name, username or address contains this")
    .action((search: string = "") =>
      withPlatform(async (ctx) => {
        const found: UserSummary[] = [];
        for await (const page of allPages((cursor) => findUsers(ctx, search, cursor, { size: 5000 })))
          found.push(...page);
        const rows = found.map((user) => [user.email, user.username, stateOf(user), nameOf(user)]);
        const table = columns([["ADDRESS", "USERNAME", "STATE", "NAME"], ...rows]);
        report(users, { users: found.map(describe) }, rows.length > 0 ? table : "Nobody matches.");
      }),
    );

  users
    .command("show <email>")
    .description("show someone's teams, second factors and latest events")
    .action((typed: string) =>
      onUser(typed, async (ctx, user) => {
        const devices = (await devicesOf(ctx, user.id)).map(({ kind, name, lastUsedAt }) => ({
          kind,
          name,
          lastUsedAt,
        }));
        const teams = (await membershipsOf(ctx, user.id)).map(({ team: { slug, name }, role }) => ({
          slug,
          name,
          role,
        }));
        const { items } = await findEvents(ctx, { userId: user.id }, undefined, 10);
        const summary = { ...user, enrolled: devices.length > 0 };
        const text = columns([
          ["Name", nameOf(user)],
          ["Address", user.email],
          ["Username", user.username],
          ["State", stateOf(summary)],
          ...devices.map(({ kind, name }) => ["Factor", [...new Set([english(`factor.${kind}`), name])].join(": ")]),
          ...teams.map(({ slug, role }) => ["Team", `${slug} (${role})`]),
          ...items.map((event) => ["Event", `${formatUtc(event.at)}  ${english.text(titleOf(event))}`]),
        ]);
        const events = items.map(({ at, type, actor }) => ({ at, type, actor }));
        report(users, { ...describe(summary), factors: devices, teams, events }, text);
      }),
    );
}

function describe({ id, email, name, username, enrolled, operator, disabledAt, createdAt }: UserSummary): object {
  return { id, email, name, username, enrolled, operator, disabled: disabledAt !== null, createdAt };
}

function stateOf({ enrolled, operator, disabledAt }: UserSummary): string {
  return [enrolled ? "2FA on" : "2FA off", operator && "operator", disabledAt && "disabled"].filter(Boolean).join(", ");
}
