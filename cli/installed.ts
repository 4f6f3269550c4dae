// The entry point of the installed package.
import { main } from "./main";

process.exitCode = await main(process.argv.slice(2));
