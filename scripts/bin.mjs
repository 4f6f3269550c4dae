#!/usr/bin/env node
// The `sallyport` command. An installed package runs what was built into it; a clone builds as it goes.
import { existsSync } from "fs";
import { fileURLToPath } from "url";
import { onSupportedNode } from "./node-version.mjs";

onSupportedNode(() => {
  if (existsSync(new URL("bootstrap.mjs", import.meta.url)))
    return import("./bootstrap.mjs").then((module) => module.bootstrap("sallyport"));
  const dist = new URL("../dist/", import.meta.url);
  process.env.SALLYPORT_APP_ROOT = fileURLToPath(dist);
  return import(new URL("sallyport.mjs", dist).href);
});
