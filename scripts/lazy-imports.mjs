// Makes every import of the command wait until what it names is first used, so that a command loads only what it runs.
import { transformFile } from "@swc/core";
import path from "node:path";

const LAZY = "lazy";
const FIRST = path.resolve("cli/main.ts");
/**
 * The server stays an ordinary module, since it must share the ES builds of its packages with Next. It has a copy of
 * lib/ to itself, apart from the one error that the command recognises by its class.
 */
const ORDINARY = ["cli/commands/start.ts", "lib/platform/config/setup-error.ts"].map((file) => path.resolve(file));

/** @type {import("@swc/core").Options} */
const TO_LAZY_COMMONJS = {
  swcrc: false,
  jsc: { target: "es2023" },
  // `lazy: true` would leave out relative imports. SWC's types lack the form with patterns.
  module: { type: "commonjs", lazy: /** @type {never} */ ({ patterns: ["."] }) },
};

/** @type {import("esbuild").Plugin} */
const plugin = {
  name: "lazy-imports",
  setup(build) {
    build.onResolve({ filter: /^(\.|@\/)/ }, async ({ path: name, kind, namespace, resolveDir, pluginData }) => {
      if (pluginData === LAZY || (namespace !== LAZY && !name.endsWith("/main"))) return undefined;
      const found = await build.resolve(name, { kind, resolveDir, pluginData: LAZY });
      const isLazy = namespace === LAZY ? /\.tsx?$/.test(found.path) : found.path === FIRST;
      return isLazy && !ORDINARY.includes(found.path)
        ? { path: path.relative(".", found.path), namespace: LAZY }
        : found;
    });
    build.onLoad({ filter: /./, namespace: LAZY }, async ({ path: file }) => ({
      contents: (await transformFile(file, TO_LAZY_COMMONJS)).code,
      resolveDir: path.resolve(path.dirname(file)),
    }));
  },
};

/** What to add to esbuild's options, for a bundle in ES modules that holds `cli/main.ts`. */
export const lazyImports = {
  plugins: [plugin],
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
  define: { __filename: "import.meta.filename" },
};
