import { fileOf } from "@/test/programs";
import { startDaemon, writeInto } from "./daemon";

/** A real nginx on loopback with this `server` block, running as whoever runs the tests. */
export function startNginx(port: number, serverBlock: (folder: string) => string) {
  return startDaemon(port, (folder) => {
    const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
      .map((kind) => `${kind}_temp_path ${folder};`)
      .join(" ");
    const config = `daemon off; master_process off; pid ${folder}/pid; events {} http { access_log off; ${temporary} ${serverBlock(folder)} }`;
    return [fileOf("nginx"), "-e", "stderr", "-c", writeInto(folder, "nginx.conf", config)];
  });
}
