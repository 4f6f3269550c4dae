/**
 * For Node's `--import`. At its exit the process writes the address of every script that it loaded, one to a line, to
 * the file that LOADED names. The debugger knows them all, whether imported or required. A pipe would lose the end.
 */
export const TELL_SCRIPTS = `data:text/javascript,
  import { appendFileSync } from "node:fs";
  import { Session } from "node:inspector";
  import { EOL } from "node:os";
  process.on("exit", () => {
    const session = new Session();
    session.connect();
    session.on("Debugger.scriptParsed", ({ params }) => appendFileSync(process.env.LOADED, params.url + EOL));
    session.post("Debugger.enable");
  });`;
