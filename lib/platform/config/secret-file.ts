import { decodeText } from "@/lib/platform/text/decode";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { badSettings } from "./setup-error";

/** No shell has seen a value in `.env`, so nothing else turns its ~ into the home folder. */
export function expandHome(file: string): string {
  return file.replace(/^~(?=$|[/\\])/, () => homedir());
}

/** An empty file is refused: taking it as "not set" would quietly fall back to a generated secret or another database. */
export function readSecretFile(setting: string, file: string): string {
  let text: string | undefined;
  try {
    text = decodeText(readFileSync(existsSync(file) ? file : expandHome(file)))?.trim();
  } catch (error) {
    throw badSettings([`${setting} names a file that can't be read (${(error as NodeJS.ErrnoException).code})`]);
  }
  if (!text) throw badSettings([`${setting} names a file that is empty, or is not text in UTF-8 or UTF-16`]);
  return text;
}

/** All that a file holds is the secret. Taking any of it away would change a secret that is in use, so it is only named. */
export function oddities(name: string, secret: string): string[] {
  const found = [
    /^["'`“”‘’]|["'`“”‘’]$/.test(secret) && "quotes",
    new RegExp(`^(export\\s+)?(${name}|[A-Z]+(_[A-Z]+)+)\\s*[=:]\\s*\\S`, "m").test(secret) &&
      "a name and an equals sign",
    name !== "ENCRYPTION_KEYS" && /[\r\n]/.test(secret) && "a second line",
    /\p{Cf}/u.test(secret) && "an invisible character",
  ].filter((oddity) => oddity !== false);
  return found.length > 0
    ? [
        `${name}_FILE holds ${found.join(" and ")}, and that counts as part of the value. The file should hold the value alone.`,
      ]
    : [];
}
