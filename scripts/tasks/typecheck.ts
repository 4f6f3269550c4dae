import { runTool } from "../run-tool";

runTool("next/dist/bin/next", ["typegen"]);
runTool("typescript/bin/tsc", []);
