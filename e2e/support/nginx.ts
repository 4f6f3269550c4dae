import { program } from "@/test/programs";
import { expect } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";

const nginx = program("nginx", "/usr/sbin/nginx");

export const nginxIsMissing = nginx.missing || (!process.env.CI && process.platform !== "linux");

/** A real nginx on loopback with this `server` block, running as whoever runs the tests. */
export async function startNginx(port: number, serverBlock: (folder: string) => string) {
  const folder = mkdtempSync(path.join(tmpdir(), "nginx-"));
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((kind) => `${kind}_temp_path ${folder};`)
    .join(" ");
  const config = `daemon off; master_process off; pid ${folder}/pid; events {} http { access_log off; ${temporary} ${serverBlock(folder)} }`;
  writeFileSync(path.join(folder, "nginx.conf"), config);
  const child = spawn(nginx.file, ["-e", "stderr", "-c", path.join(folder, "nginx.conf")], { stdio: "inherit" });
  await expect(async () => {
    const socket = connect(port, "127.0.0.1");
    await once(socket, "connect").finally(() => socket.destroy());
  }).toPass({ timeout: 15_000 });
  return {
    async stop() {
      child.kill();
      await once(child, "exit");
      rmSync(folder, { recursive: true });
    },
  };
}
