import { main } from "@/cli/main";
import { buildIfNeeded } from "../build-app";

process.exitCode = await main(process.argv.slice(2), buildIfNeeded);
