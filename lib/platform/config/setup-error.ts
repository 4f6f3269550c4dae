/** A problem that whoever ran the command can mend. Its message is printed alone, with no stack trace. */
export class SetupError extends Error {
  override name = "SetupError";
}

export function badSettings(problems: string[]): SetupError {
  const lines = [...new Set(problems)].map((problem) => `  ${problem}`);
  return new SetupError(["Check the settings (see docs/settings.md):", ...lines].join("\n"));
}
