import { runTool } from "../run-tool";

runTool("eslint/bin/eslint.js", ["--max-warnings=0", "."]);
runTool("prettier/bin/prettier.cjs", ["--check", "."]);
