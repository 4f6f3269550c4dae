import { type Config, usesHttps } from "@/lib/platform/config/config";
import { isLoopback } from "@/lib/platform/limits/client-address";

export function isPublic({ APP_URL }: Config): boolean {
  return !isLoopback(new URL(APP_URL).hostname);
}

/** What is fine on a laptop and dangerous anywhere else. */
export function exposureWarnings(config: Config): string[] {
  if (!isPublic(config)) return [];
  return [
    !usesHttps(config) &&
      "APP_URL is public but not https. Passwords, codes and cookies cross the network in the clear, and passkeys do not work. Put a proxy with TLS in front.",
    !config.SMTP_URL &&
      "APP_URL is public but SMTP_URL is not set. Nobody gets their links or security notices, and every link is printed here. Set it.",
  ].filter((warning) => warning !== false);
}

export function warnLoudly(warning: string): void {
  const rule = "!".repeat(80);
  console.error(`\n${rule}\nWARNING: ${warning}\n${rule}`);
}
