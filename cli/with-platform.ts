import { loadConfig } from "@/lib/platform/config";
import type { Context } from "@/lib/platform/context";
import { contextFor } from "@/lib/platform/context";
import { openPlatform } from "@/server/open-platform";
import { createTeardown } from "@/server/teardown";
import { userInfo } from "node:os";

/** Opens the database as the server would, starting the embedded one if need be, and leaves it as it was found. */
export async function withPlatform<Result>(work: (ctx: Context) => Promise<Result>): Promise<Result> {
  const teardown = createTeardown();
  try {
    const platform = await openPlatform(loadConfig(), teardown, () => undefined);
    return await work(contextFor(platform, { actor: `the command line (${systemUser()})` }));
  } finally {
    await teardown.run();
  }
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    // Containers often run under a uid that has no name.
    return `uid ${process.getuid?.()}`;
  }
}
