import { codeAt, newSecret, stepAt } from "@/lib/factors/totp/codes";
import { findTotpKey } from "@/lib/factors/totp/find-key";
import { encodeSecret } from "@/lib/factors/totp/key-uri";
import { SECOND } from "@/lib/platform/clock";
import { refused } from "@/lib/platform/outcome";
import { decodeText } from "@/lib/platform/text/decode";
import { Command, InvalidArgumentError } from "commander";
import { z } from "zod";
import { readInput } from "../input";
import { orFail, report } from "../output";

export function totpCommand(program: Command): void {
  const totp = program
    .command("totp")
    .description("make keys and codes as an authenticator app does; needs no database");

  totp
    .command("secret")
    .description("print a new random key in base32")
    .action(() => {
      const secret = encodeSecret(newSecret());
      report(totp, { secret }, secret);
    });

  totp
    .command("code")
    .description("print the current code for a base32 key or an otpauth address")
    // Never the key itself: arguments show in the process list and in the shell's history.
    .argument("[file]", "a file that holds it; standard input if left out", "-")
    .option("--at <time>", "for this moment instead: Unix seconds, or as in 2030-01-01T12:00:00Z", parseTime)
    .action(async (file: string, { at = new Date() }: { at?: Date }) => {
      if (file === "-" && process.stdin.isTTY)
        console.error("Paste the key, then press Enter and Ctrl+D (on Windows, Ctrl+Z and Enter).");
      const text = decodeText(await readInput(file, { bytes: 64 * 1024, inWords: "64 kB, so it is not a key" }));
      const { key } = orFail(
        text === undefined ? refused("key-unreadable", { item: "it is not UTF-8 or UTF-16 text" }) : findTotpKey(text),
      );
      const step = stepAt(at, key);
      const code = codeAt(key, step);
      report(totp, { code, secondsLeft: Math.ceil((step + 1) * key.periodSeconds - at.getTime() / SECOND) }, code);
    });
}

function parseTime(text: string): Date {
  const time = new Date(
    /^\d+$/.test(text) ? Number(text) * SECOND : z.iso.datetime({ offset: true }).safeParse(text).success ? text : NaN,
  );
  if (!(time.getTime() >= 0)) throw new InvalidArgumentError("Give Unix seconds, or a time with its zone.");
  return time;
}
