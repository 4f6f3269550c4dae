/** A problem that whoever ran the command can mend. Its message is printed alone, with no stack trace. */
export class SetupError extends Error {
  override name = "SetupError";
}
