import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const CACHE = path.resolve("node_modules/.cache/browser");

// On Linux the browser comes inside an npm package, since Playwright's own is a download from outside the registry.
const bundled = !process.env.CHROME_PATH && process.platform === "linux" && process.arch === "x64";

/**
 * For the packaged Chromium, whose version is known. Each flag replaces Playwright's of the same name, so it begins
 * with what tests need of that one.
 */
const QUICKER = [
  // A page's nonce makes V8 compile its scripts anew. This keeps all of their code, provided they are not streamed.
  "--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4,v8CacheOptions=4",
  // With RenderDocument, each page gets a frame and a compositor of its own.
  "--disable-features=AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,ThirdPartyStoragePartitioning,ScriptStreaming,RenderDocument",
  "--enable-features=CDPScreenshotNewSurface,NetworkServiceInProcess2",
];

export function launchOptions() {
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    // Pages here live for a moment, so optimising their scripts and drawing them in parallel only costs time.
    "--js-flags=--no-opt --no-maglev --min-semi-space-size=32 --initial-old-space-size=128 --no-flush-bytecode --single-threaded-gc",
    "--in-process-gpu",
    "--num-raster-threads=1",
    "--disable-smooth-scrolling",
    "--force-prefers-reduced-motion",
    // Starting a process for each site, and a spare one, costs more than most tests do.
    "--disable-site-isolation-trials",
    "--renderer-process-limit=1",
  ];
  if (process.env.CHROME_PATH) return { args, executablePath: process.env.CHROME_PATH };
  if (!bundled) return { args, channel: "chrome" };
  const env = {
    ...process.env,
    LD_LIBRARY_PATH: path.join(CACHE, "al2023", "lib"),
    FONTCONFIG_FILE: path.join(CACHE, "fonts.conf"),
  };
  return { args: [...args, ...QUICKER], env, executablePath: path.join(CACHE, "chromium") };
}

/** Unpacks the browser with the libraries and fonts that a bare system lacks. */
export default async function unpackBrowser() {
  const fontConfig = path.join(CACHE, "fonts.conf");
  if (!bundled || existsSync(fontConfig)) return;
  const entry = createRequire(import.meta.url).resolve("@sparticuz/chromium");
  const archives = path.resolve(entry, "../../../bin");
  const { inflate } = await import(path.resolve(entry, "../../esm/lambdafs.js"));

  // The package unpacks into the temporary folder, where another user's copy may be in the way.
  const { TMPDIR } = process.env;
  mkdirSync((process.env.TMPDIR = CACHE), { recursive: true });
  for (const name of ["chromium.br", "fonts.tar.br", "swiftshader.tar.br", "al2023.tar.br"])
    await inflate(path.join(archives, name));
  if (TMPDIR) process.env.TMPDIR = TMPDIR;
  else delete process.env.TMPDIR;
  writeFileSync(
    fontConfig,
    `<fontconfig><include ignore_missing="yes">/etc/fonts/fonts.conf</include><dir>${CACHE}/fonts</dir><cachedir>${CACHE}/font-cache</cachedir></fontconfig>`,
  );
}
