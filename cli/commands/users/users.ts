import { type Command } from "commander";
import { accessCommands } from "./access";
import { accountCommands } from "./accounts";
import { exportCommand } from "./export";
import { importCommand } from "./import";
import { invitationCommands } from "./invitations";
import { listingCommands } from "./listing";
import { syncCommand } from "./sync";

export function usersCommand(program: Command): void {
  const users = program
    .command("users")
    .description(
      "invite, list, change, disable and delete people, sync them with a staff sheet, or move them in or out",
    );
  for (const addTo of [
    invitationCommands,
    listingCommands,
    accountCommands,
    accessCommands,
    importCommand,
    exportCommand,
    syncCommand,
  ])
    addTo(users);
}
