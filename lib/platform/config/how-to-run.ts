/** A command line to suggest, in the form in which this one was run: a clone and an installed package have no bare `sallyport`. */
export function commandLine(words: string): string {
  const { npm_command: command } = process.env;
  if (command === "exec") return `npx sallyport ${words}`;
  return command ? `npm run -s sallyport -- ${words}` : `sallyport ${words}`;
}
