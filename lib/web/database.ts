import type { PrismaClient } from "@/lib/platform/generated/client";
import { sharedPlatform } from "@/lib/platform/platform";

/** The Prisma client, for the tables that an app built inside Sallyport adds. docs/protect.md is its manual. */
export function database(): PrismaClient {
  return sharedPlatform().prisma;
}
