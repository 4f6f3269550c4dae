import { locateCluster } from "@/server/database/cluster";
import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import { runningPid } from "@/server/database/stale-lock";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "./support/fixtures";

const healthOf = async (product) => (await (await fetch(`${product.url}/api/health`)).json()).status;

function smallDisk() {
  const folder = makeScratchDataDir();
  const mounted = spawnSync("mount", ["-t", "tmpfs", "-o", "size=120m,mode=711", "tmpfs", folder]).status === 0;
  const remove = () => (mounted && spawnSync("umount", ["-l", folder]), rmSync(folder, { recursive: true }));
  return { folder, mounted, remove };
}

test("names a hung database and a full disk to the user, the probe and doctor, and backs up from that disk", async ({
  visit,
  startAnother,
}) => {
  test.skip(process.platform !== "linux", "needs Linux, to suspend the database");
  const [disk, elsewhere] = [smallDisk(), makeScratchDataDir()];
  const product = await startAnother({ DATABASE_URL: "", DATA_DIR: disk.folder, SMTP_URL: "" });
  try {
    const user = await (await visit({ product })).exists({ enrolled: false });
    const doctor = async () => (await product.command(["doctor"])).output;
    await user.page.goto("/login");

    const postmaster = runningPid(locateCluster(disk.folder));
    const processes = [
      postmaster,
      ...readFileSync(`/proc/${postmaster}/task/${postmaster}/children`, "utf8").match(/\d+/g).map(Number),
    ];
    processes.forEach((pid) => process.kill(pid, "SIGSTOP"));
    try {
      const examined = doctor();
      expect(await healthOf(product)).toBe("database not answering");
      await user.enterPassword();
      await expect(user.alert).toContainText("database can't be reached");
      const page = await fetch(`${product.url}/dashboard`, { redirect: "manual" });
      expect([page.status, await page.text()]).toEqual([503, expect.stringContaining("Sign-in is unavailable")]);
      expect(await examined).toMatch(/is running, but not answering/);
    } finally {
      processes.forEach((pid) => process.kill(pid, "SIGCONT"));
    }
    await expect.poll(() => healthOf(product)).toBe("ready");
    await user.press("Sign in");
    await user.isOn("Home");

    test.skip(!disk.mounted && !process.env.CI, "run as root, which can mount a small disk to fill");
    expect(disk.mounted).toBe(true);
    const filler = path.join(disk.folder, "filler");
    const fill = () => spawnSync("dd", ["if=/dev/zero", `of=${filler}`, "bs=64k", "oflag=append", "conv=notrunc"]);
    fill();
    expect(await healthOf(product)).toBe("disk full");
    expect((await user.page.goto("/login")).status()).toBe(503);
    await user.sees("the server's disk is full");
    await user.look("unavailable-disk");
    expect(await doctor()).toMatch(/disk that holds .* is full/);

    await product.stop();
    fill();
    const file = path.join(elsewhere, "site.backup");
    expect(await product.command(["backup", file])).toMatchObject({ code: 0 });
    expect(readdirSync(elsewhere)).toEqual(["site.backup"]);
    expect(gunzipSync(readFileSync(file)).toString()).toContain(user.account.email);
  } finally {
    await product.stop();
    disk.remove();
    removeScratchDataDir(elsewhere);
  }
});

test("takes 32 kB of cookies, and says what to clear beyond that", async ({ product }) => {
  const withCookies = (bytes) => fetch(`${product.url}/login`, { headers: { Cookie: `a=${"x".repeat(bytes)}` } });
  expect((await withCookies(32 * 1024)).status).toBe(200);
  expect(await (await withCookies(60 * 1024)).text()).toContain("clear the cookies of localhost");
  expect((await fetch(`${product.url}/api/proxy/any/enter?to=${"x".repeat(20_000)}`)).status).toBe(414);
});
