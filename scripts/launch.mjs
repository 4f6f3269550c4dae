// Every npm script starts here.
import { onSupportedNode } from "./node-version.mjs";

onSupportedNode(() => import("./bootstrap.mjs").then((module) => module.bootstrap(process.argv.splice(2, 1)[0] || "")));
