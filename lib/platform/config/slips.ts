import { SETTING_NAMES } from "./settings";

/** Warnings about names that are one slip away from a setting's. */
export function slipsAmong(inFile: string[], inEnvironment: string[]): string[] {
  // The environment is full of other programs' names, and short ones are all one slip from something.
  const names = new Set([...inFile, ...inEnvironment.filter((name) => name.length > 6)]);
  return [...names].flatMap((name) => {
    const plain = name
      .toUpperCase()
      .replace(/^SALLYPORT_/, "")
      .replace(/[.-]/g, "_");
    const meant =
      !SETTING_NAMES.includes(name) &&
      (SETTING_NAMES.find((setting) => setting === plain) ??
        SETTING_NAMES.find((setting) => oneSlipApart(plain, setting) || plain === `${setting}_FILE`));
    return meant ? `${name} is not a setting, and is ignored. Did you mean ${meant}?` : [];
  });
}

/** The one that was probably meant, however its words were joined. */
export function nearestTo(typed: string, names: string[]): string | undefined {
  const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");
  return (
    names.find((name) => plain(name) === plain(typed)) ?? names.find((name) => oneSlipApart(plain(typed), plain(name)))
  );
}

/** A letter missing, added or wrong, or two swapped. */
function oneSlipApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
  return (
    swapped || a.slice(at + 1) === b.slice(at + 1) || a.slice(at + 1) === b.slice(at) || a.slice(at) === b.slice(at + 1)
  );
}
