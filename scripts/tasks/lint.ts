import { runTool } from "../run-tool";

runTool("eslint/bin/eslint.js", ["--max-warnings=0", "."]);
runTool("knip/bin/knip.js", []);
runTool("prettier/bin/prettier.cjs", ["--check", "."]);
