import { loadConfig } from "@/lib/platform/config/config";
import type { Context } from "@/lib/platform/context";
import { contextFor } from "@/lib/platform/context";
import type { Platform } from "@/lib/platform/platform";
import { openPlatform } from "@/server/open-platform";
import { withTeardown } from "@/server/teardown";
import { userInfo } from "node:os";

/** Opens the database as the server would, starting the embedded one if need be, and stopping it again afterwards. */
export function withPlatform<Result>(work: (ctx: Context) => Promise<Result>): Promise<Result> {
  return withTeardown(async (teardown) =>
    work(asCommand(await openPlatform(loadConfig(), teardown, { upgrade: false }))),
  );
}

export function asCommand(platform: Platform): Context {
  return contextFor(platform, { actor: `the command line (${systemUser()})` });
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    // Containers often run under a uid that has no name.
    return `uid ${process.getuid?.()}`;
  }
}
