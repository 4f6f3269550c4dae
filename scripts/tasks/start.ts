import { serve } from "@/server/serve";
import { buildIfNeeded } from "../build-app";

await serve({ dev: false, build: buildIfNeeded });
