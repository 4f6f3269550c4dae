import { environment } from "@/test/environment";
import { freePort } from "@/test/port";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { expect, test } from "./support/fixtures";

test("the installed package runs the main job, and keeps its data in the user's folder", async ({ visit, smtp }) => {
  const folder = process.env.INSTALLED_IN;
  const port = await freePort();
  const npx = [process.env.npm_execpath, "exec", "--no", "--", "sallyport"];
  const options = {
    cwd: folder,
    env: { ...environment({ PORT: `${port}`, SMTP_URL: smtp.url }), npm_config_local_prefix: folder },
    encoding: "utf8",
  };
  const installed = path.join(folder, "node_modules", "sallyport");
  const files = () =>
    readdirSync(installed, { recursive: true }).map(
      (name) => `${name} ${statSync(path.join(installed, name)).mtimeMs}`,
    );
  const before = files();

  const server = spawn(process.execPath, [...npx, "start"], options);
  let output = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (output += text));
  try {
    await expect.poll(() => output, { timeout: 60_000 }).toContain("is ready at");
    const user = await (await visit({ product: { url: `http://localhost:${port}` } })).enrol();
    await user.enterPassword();
    await user.submit({ code: user.code(1) }, "Verify");
    await user.sees("10 backup codes left");
    expect((await fetch(`http://localhost:${port}/oidc/jwks`)).status).toBe(200);
    expect(spawnSync(process.execPath, [...npx, "operators", "add", user.account.email], options).stdout).toContain(
      "now an operator",
    );
  } finally {
    server.kill();
    await once(server, "close");
  }
  expect(existsSync(path.join(folder, "data", "secrets", "encryption-keys"))).toBe(true);
  expect(files()).toEqual(before);
});
