import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

/** CI installs all of these, so there a missing one fails its tests rather than skipping them. */
function need(found: boolean, packages: string, source = "Debian") {
  return { missing: !found && !process.env.CI, hint: `install ${packages} (as ${source} calls it)` };
}

function program(packages: string, ...places: string[]) {
  const found = places.find((file) => !spawnSync(file, ["-V"]).error);
  return { file: found ?? places[0], ...need(Boolean(found), packages) };
}

const installed = (file: string, packages: string) => ({ file, ...need(existsSync(file), packages) });

/** On the PATH, or where `.ci/run` puts it. */
function fromCondaForge(name: string) {
  const { file, missing } = program(name, name, `/opt/sallyport-tests/bin/${name}`);
  return { file, ...need(!missing, name, "conda-forge") };
}

export const APACHE_MODULES = "/usr/lib/apache2/modules";
export const PYTHON = "/usr/bin/python3";

/** Other people's programs, by their packages. */
const PROGRAMS = {
  redis: () => program("redis-server", "redis-server"),
  openssl: () => program("openssl", "openssl"),
  nginx: () => program("nginx-light", "nginx", "/usr/sbin/nginx"),
  caddy: () => program("caddy", "caddy"),
  traefik: () => fromCondaForge("traefik"),
  gitea: () => fromCondaForge("gitea"),
  oauth2Proxy: () => fromCondaForge("oauth2-proxy"),
  pgbouncer: () => program("pgbouncer", "pgbouncer", "/usr/sbin/pgbouncer"),
  // Not by asking for its version, after which it goes on to serve.
  slapd: () => installed("/usr/sbin/slapd", "slapd"),
  samba: () =>
    program("samba samba-ad-dc samba-ad-provision samba-dsdb-modules samba-vfs-modules", "samba", "/usr/sbin/samba"),
  // The oldest version that we support.
  postgres15: () => program("postgresql-15", "/usr/lib/postgresql/15/bin/postgres"),
  apache: () => program("apache2-bin", "apache2", "/usr/sbin/apache2"),
  authOpenidc: () => installed(`${APACHE_MODULES}/mod_auth_openidc.so`, "libapache2-mod-auth-openidc"),
  mellon: () => installed("/usr/sbin/mellon_create_metadata", "libapache2-mod-auth-mellon"),
  pysaml2: () => installed("/usr/lib/python3/dist-packages/saml2", "python3-pysaml2"),
  radclient: () => installed("/usr/bin/radclient", "freeradius-utils"),
  pamRadius: () => installed("/etc/pam_radius_auth.conf", "libpam-radius-auth"),
  pamtester: () => installed("/usr/bin/pamtester", "pamtester"),
  pamWrapper: () =>
    need(
      !spawnSync(process.execPath, ["-v"], { env: { ...process.env, LD_PRELOAD: "libpam_wrapper.so" } }).stderr?.length,
      "libpam-wrapper",
    ),
  radicale: () => installed("/usr/bin/radicale", "radicale"),
  vdirsyncer: () => installed("/usr/bin/vdirsyncer", "vdirsyncer"),
  authlib: () =>
    need(
      spawnSync(PYTHON, ["-c", "import authlib, flask, requests"]).status === 0,
      "python3-authlib python3-flask python3-requests",
    ),
};

const known = {};
const lookFor = (name: keyof typeof PROGRAMS) => (known[name] ??= PROGRAMS[name]());

export const fileOf = (name: keyof typeof PROGRAMS) => lookFor(name).file;

/** The arguments for either runner's `skip`. The summary of `npm test` repeats the reason. */
export function without(...names: (keyof typeof PROGRAMS)[]): [boolean, string] {
  const missing = names.map(lookFor).find((each) => each.missing);
  return [Boolean(missing), missing?.hint ?? ""];
}

/** Waits until a program that has just been started says that it is ready. */
export function readyWhen(child, words: RegExp) {
  let said = "";
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", () => reject(new Error(said)));
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => words.test((said += text)) && resolve(undefined));
  });
}
