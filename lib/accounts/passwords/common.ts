const RUNS = ["01234567890123456789", "abcdefghijklmnopqrstuvwxyz", "qwertyuiopasdfghjklzxcvbnm"].flatMap((run) => [
  run,
  [...run].reverse().join(""),
]);

let common: Set<string> | undefined;

/**
 * Of the list's 49,000 passwords only about 300 are long enough to be allowed at all, so this also refuses the usual
 * ways of stretching a short one: repeating it, or adding a year, a run of digits or a mark.
 */
export async function isCommonPassword(password: string, obviousWords: string[]): Promise<boolean> {
  const listed = (common ??= new Set((await import("@zxcvbn-ts/language-common")).dictionary["passwords-common"]));
  const whole = password.toLowerCase();
  const repeatedPart = /^(.+?)\1+$/s.exec(whole)?.[1] ?? whole;
  const stem = whole.replace(/[!?.*@#$_ -]?(?:12345\d{0,5}|\d{1,4})?[!?.*@#$]{0,3}$/, "");
  return [whole, repeatedPart, stem].some(
    (part) =>
      part.length <= 4 ||
      listed.has(part) ||
      RUNS.some((run) => run.includes(part)) ||
      obviousWords.some((word) => word.toLowerCase() === part),
  );
}
