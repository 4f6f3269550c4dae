import { CommandFailure } from "@/cli/output";
import type { ImportResult } from "@/lib/import/import-users";
import type { Problem } from "@/lib/import/problems";
import { SOURCES } from "@/lib/import/sources/sources";
import type { Trial, Tried } from "@/lib/import/try-user";
import { plural } from "@/lib/platform/text/format";
import { oneLine } from "@/lib/platform/text/typed";

const PROBLEMS_SHOWN = 50;
const NAMES_SHOWN = 10;

export function importWords(result: ImportResult, dryRun: boolean): string {
  const { created, withTotp, teamsCreated, membershipsAdded, teamsKeptApart, ignoredColumns } = result;
  const fates: [string, number | string[]][] = [
    ["Must set a password by mail, which is for you to tell them", result.passwordByMail],
    ["Must set up a second factor at their first sign-in", result.mustEnrol],
    ["Must confirm their address at their first sign-in", result.unconfirmed],
    ["Disabled", result.disabled],
    ["Left without their passkeys, which need --with-secrets and the same host name", result.passkeysLost],
    ["Given the role on the site that they had", result.rolesGiven],
    ["Given no role on the site, since their second factor did not come along", result.rolesWithheld],
    ["Need no code, since their key was switched off or never confirmed", result.keyWasOff],
    ["Left out, as deleted, not a person or without an address", result.leftOut],
    ["Already here, with credentials left as they are", result.existing - result.completed],
    ["Imported before, and now given keys", result.keysAdded],
    [
      "Imported before, and now given a password, disabled, or told to confirm or enrol",
      result.completed - result.keysAdded,
    ],
    ["In use here already, and so left without the second factor that they had", result.leftWithoutFactor],
    ["In use or enabled here already, and so not disabled", result.leftEnabled],
    ["Given another username, since their own is taken or can't be one here", result.usernamesChanged],
  ];
  return lines(
    ...sourceWords(result),
    `${dryRun ? "Would import" : "Imported"} ${plural(created, "user")} (${withTotp.toLocaleString("en")} with an authenticator), ${plural(teamsCreated, "team")} and ${plural(membershipsAdded, "membership")}.`,
    ...fates.map(([fate, who]) => fateWords(fate, who)),
    !result.holdsFactors &&
      "The import holds no second factors, and does not say that anyone had one. If they did, import their keys before they sign in, or require 2FA of everyone.",
    teamsKeptApart.length > 0 &&
      `Kept apart from a team of the same name, which the file does not show to be the same: ${teamsKeptApart.join(", ")}.`,
    ignoredColumns.length > 0 && `Columns not read: ${ignoredColumns.map(oneLine).join(", ")}.`,
    dryRun ? "Nothing was changed." : "An export holds hashes and keys: delete it when you are done.",
  );
}

function fateWords(fate: string, who: number | string[]): string | false {
  const [count, names] = typeof who === "number" ? [who, []] : [who.length, who.slice(0, NAMES_SHOWN)];
  const listed =
    names.length > 0 ? ` (${names.join(", ")}${count > names.length ? "; --json names them all" : ""})` : "";
  return count > 0 && `${fate}: ${plural(count, "user")}${listed}.`;
}

function sourceWords({ files, peppered }: Pick<ImportResult, "files" | "peppered">): (string | false)[] {
  const filled = files.filter(({ rows }) => rows > 0);
  const sentences = [...new Set(filled.map(({ source }) => source))].map((source) => {
    const names = filled
      .filter((file) => file.source === source)
      .map(({ file }) => (file === "-" ? "the input" : file));
    const { title } = SOURCES[source];
    return `Took ${names.length > NAMES_SHOWN ? plural(names.length, "file") : names.join(", ")} for ${source === "plain" ? title : `an export of ${title}`}.`;
  });
  return [...sentences, peppered && "Took the source's secret for a pepper."];
}

export function trialWords(trial: Trial, password: Tried, code: Tried): string {
  const { user, peppered } = trial;
  const aboutPassword = {
    works: "The password would work.",
    fails: `The password would not work. If it is the right one, ${peppered ? "check the pepper" : "the source may add a pepper: pass it with --source-secret"}.`,
    none: `No password comes along${user.passwordLost ? `: ${user.passwordLost}` : ""}.`,
    "not-tried": "The password was not tried.",
  };
  const aboutCode = {
    works: "The code would work.",
    fails: "The code would not work. If it is the current one, check this machine's clock, and --key-encoding.",
    none: user.hadFactor
      ? "They had a second factor, and no usable key comes along."
      : "No key comes along, so they would be asked for no code.",
    "not-tried": "The code was not tried.",
  };
  return lines(
    ...sourceWords(trial),
    aboutPassword[password],
    aboutCode[code],
    user.disabled && "The account would be disabled.",
    user.unconfirmed && "They would have to confirm their address first.",
    "Nothing was changed.",
  );
}

/** A cause that more than a few rows share is given once, so that it does not crowd out the others. */
export function importRefusal(problems: Problem[]): CommandFailure {
  const alike = new Map<string, { first: Problem; rows: (number | undefined)[] }>();
  for (const problem of problems) {
    const group = alike.get(problem.file + problem.cause) ?? { first: problem, rows: [] };
    group.rows.push(problem.row);
    alike.set(problem.file + problem.cause, group);
  }
  const listed = [...alike.values()].flatMap(({ first, rows }) =>
    rows.length > NAMES_SHOWN ? { ...first, more: rows.length - 1 } : rows.map((row) => ({ ...first, row, more: 0 })),
  );
  const shown = listed.slice(0, PROBLEMS_SHOWN);
  const text = lines(
    ...shown.map(({ file, row, cause, more }) => {
      const place = [
        file,
        row && `${file ? "row" : "Row"} ${row}${more ? ` and ${more.toLocaleString("en")} more` : ""}`,
      ]
        .filter(Boolean)
        .join(", ");
      return oneLine(place ? `${place}: ${cause}` : cause);
    }),
    listed.length > shown.length && `And ${(listed.length - shown.length).toLocaleString("en")} more.`,
    ...new Set(problems.map(({ mend }) => mend)),
    "Nothing was imported.",
  );
  return new CommandFailure("import-refused", text, {
    problems: problems.slice(0, PROBLEMS_SHOWN),
    problemCount: problems.length,
  });
}

function lines(...sentences: (string | false | undefined)[]): string {
  return sentences.filter(Boolean).join("\n");
}
