import { importedPasswordMatches, pepperIdOf } from "@/lib/accounts/passwords/imported";
import { stepInWindow } from "@/lib/factors/totp/judge";
import type { Context } from "@/lib/platform/context";
import { normalizeEmail } from "@/lib/platform/text/email";
import { cleanTypedCode } from "@/lib/platform/text/typed-code";
import type { ImportedUser } from "./check-rows";
import { checkReading } from "./import-users";
import { unpackKey } from "./packed-keys";
import type { Checked } from "./problems";
import { rejected } from "./problems";
import type { FileSummary, ImportFile, ReadOptions } from "./read-files";
import { readFiles } from "./read-files";

export type Tried = "works" | "fails" | "none" | "not-tried";

export interface Trial {
  user: ImportedUser;
  files: FileSummary[];
  peppered: boolean;
  /** Each takes what the user would type. Neither writes anything, nor needs a database. */
  tryPassword(typed: string): Promise<Tried>;
  tryCode(typed: string): Tried;
}

/** Reads the files as an import would, and gives one user's credentials to try. */
export async function trialFor(
  { hashing, clock }: Pick<Context, "hashing" | "clock">,
  files: ImportFile[],
  email: string,
  options: ReadOptions,
): Promise<Checked<Trial>> {
  const reading = await readFiles(files, clock(), options);
  const checked = checkReading(reading, true);
  if (!checked.ok) return checked;
  const user = checked.users.find((candidate) => candidate.email === normalizeEmail(email) && !candidate.leftOut);
  if (!user) return rejected("No file has a user with that address, other than a deleted one.");

  const { passwordHash, keys = [] } = user;
  const verdict = (works: boolean): Tried => (works ? "works" : "fails");
  return {
    ok: true,
    user,
    files: reading.files,
    peppered: Boolean(reading.pepper),
    async tryPassword(typed) {
      if (!passwordHash || !typed) return passwordHash ? "not-tried" : "none";
      return verdict(
        await importedPasswordMatches(hashing, passwordHash, typed, pepperIdOf(passwordHash) && reading.pepper?.value),
      );
    },
    tryCode(typed) {
      if (keys.length === 0 || !typed) return keys.length > 0 ? "not-tried" : "none";
      const code = cleanTypedCode(typed);
      return verdict(
        /^\d+$/.test(code) && keys.some((key) => stepInWindow(unpackKey(key), code, clock()) !== undefined),
      );
    },
  };
}
