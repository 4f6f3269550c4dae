import { freePort } from "@/fixture/port";
import { fileOf, without } from "@/test/programs";
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { startDaemon, writeInto } from "./support/daemon";
import { expect, test } from "./support/fixtures";
import { startNginx } from "./support/nginx";

const EVENT =
  "BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:test\nBEGIN:VEVENT\nUID:1\nDTSTAMP:20300101T120000Z\nDTSTART:20300102T120000Z\nSUMMARY:Dentist\nEND:VEVENT\nEND:VCALENDAR\n";

test("vdirsyncer syncs a calendar with Radicale behind nginx by a personal token, until that is revoked", async ({
  visit,
  product,
}) => {
  test.skip(...without("nginx", "radicale", "vdirsyncer"));
  const [port, upstream] = [await freePort(), await freePort()];
  const origin = `http://127.0.0.1:${port}`;
  await product.command([
    "apps",
    "add",
    "Calendar",
    "--proxy",
    origin,
    "--require-2fa",
    "--personal-tokens",
    "--public-path",
    "/.well-known",
  ]);
  const { stdout } = await product.command([
    "apps",
    "recipe",
    "Calendar",
    "nginx",
    "--upstream",
    `127.0.0.1:${upstream}`,
  ]);
  const [, line] = /`(proxy_set_header X-Remote-User .*?)`/.exec(readFileSync("docs/proxy.md", "utf8"));
  const nginx = await startNginx(port, () =>
    stdout.replace("listen ", "listen 127.0.0.1:").replace("proxy_set_header Remote-User", (next) => `${line} ${next}`),
  );
  const radicale = await startDaemon(upstream, (folder) => {
    const settings = `[server]\nhosts = 127.0.0.1:${upstream}\n[auth]\ntype = http_x_remote_user\n[storage]\nfilesystem_folder = ${folder}/data`;
    return [fileOf("radicale"), "--config", writeInto(folder, "config", settings)];
  });

  try {
    const user = await (await visit()).signedIn({ username: "planner" });
    await user.growStale();
    await user.page.goto("/settings/security");
    await user.follow("See or make tokens");
    await user.submit({ name: "Phone" }, "Make a token");
    await user.stepUp();
    await user.press("Make a token");
    const token = await user.page.getByText(/^sallyport_pat_/).textContent();
    await user.look("personal-token-made");
    await user.mail(/personal token was made/);

    function device(name) {
      const folder = test.info().outputPath(name);
      mkdirSync(`${folder}/local/work`, { recursive: true });
      const settings = [
        `[general]\nstatus_path = "${folder}/status"`,
        `[pair both]\na = "local"\nb = "remote"\ncollections = ["work"]`,
        `[storage local]\ntype = "filesystem"\npath = "${folder}/local"\nfileext = ".ics"`,
        `[storage remote]\ntype = "caldav"\nurl = "${origin}/"\nusername = "planner"\npassword = "${token}"`,
      ];
      const config = writeInto(folder, "config", settings.join("\n"));
      function run(command) {
        const running = promisify(execFile)(fileOf("vdirsyncer"), ["-c", config, command]);
        running.child.stdin.end("y\n");
        return running;
      }
      return { calendar: `${folder}/local/work`, run };
    }
    const [phone, laptop] = [device("phone"), device("laptop")];
    writeInto(phone.calendar, "1.ics", EVENT);
    for (const { run } of [phone, laptop]) for (const command of ["discover", "sync"]) await run(command);
    expect(readFileSync(`${laptop.calendar}/${readdirSync(laptop.calendar)[0]}`, "utf8")).toContain("SUMMARY:Dentist");

    await user.page.goto("/settings/tokens");
    await user.sees(/Calendar · last used .* · 127\.0\.0\.1/);
    await user.confirm("Revoke", "Revoke this token");
    await user.sees("You have no token");
    await expect(phone.run("sync")).rejects.toThrow(/401/);
  } finally {
    await Promise.all([nginx.stop(), radicale.stop()]);
  }
});
