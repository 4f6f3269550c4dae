// Every npm script starts here. An old Node must get as far as the message below, so this file keeps to old syntax.
const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);

if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Sallyport needs Node.js 20.19 or later, and this is ${process.versions.node}.`);
  console.error("Install a current version from https://nodejs.org and run the command again.");
  process.exitCode = 1;
} else {
  import("./bootstrap.mjs")
    .then((module) => module.bootstrap(process.argv.splice(2, 1)[0] || ""))
    .catch((error) => {
      console.error(error.name === "SetupError" ? `\n${error.message}` : error);
      process.exit(1);
    });
}
