import { loadConfig } from "@/lib/platform/config/config";
import { buildIfNeeded } from "../build-app";

buildIfNeeded(loadConfig().DATA_DIR);
