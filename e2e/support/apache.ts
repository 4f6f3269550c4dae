import { APACHE_MODULES, fileOf } from "@/test/programs";
import { startDaemon, writeInto } from "./daemon";

/** A real Apache on loopback, which serves /page.html under these settings. */
export function startApache(port: number, modules: string[], settings: (folder: string) => string) {
  return startDaemon(port, (folder) => {
    writeInto(folder, "page.html", "<h1>Behind Apache</h1>");
    const config = [
      ...["mpm_event", "authn_core", "authz_core", "authz_user", ...modules].map(
        (name) => `LoadModule ${name}_module ${APACHE_MODULES}/mod_${name}.so`,
      ),
      `ServerName 127.0.0.1:${port}\nListen 127.0.0.1:${port}\nPidFile ${folder}/pid\nErrorLog ${folder}/log\nDocumentRoot ${folder}\nUser #65534\nGroup #65534`,
      settings(folder),
    ];
    return [fileOf("apache"), "-DFOREGROUND", "-d", folder, "-f", writeInto(folder, "httpd.conf", config.join("\n"))];
  });
}
