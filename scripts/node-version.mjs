// An old Node must get as far as this message, so this file and the two that import it keep to old syntax.

/** @type {(start: () => Promise<unknown>) => void} */
export function onSupportedNode(start) {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  // The versions that Prisma runs on.
  if (!((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major >= 24)) {
    console.error(
      `Sallyport needs Node.js 24 or later, 22 from 22.12, or 20 from 20.19, and this is ${process.versions.node}.`,
    );
    console.error("Install a current version from https://nodejs.org and run the command again.");
    process.exit(1);
  }
  Object.assign(process.env, { NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1", DO_NOT_TRACK: "1" });
  start().catch((error) => {
    console.error(error.name === "SetupError" ? `\n${error.message}` : error);
    process.exit(1);
  });
}
