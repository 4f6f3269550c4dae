import { freePort } from "@/fixture/port";
import { newKey } from "@/lib/platform/keys/keyring";
import { locateCluster } from "@/server/database/cluster";
import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import { hashSync } from "bcryptjs";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { actionNamed, callAction } from "./support/actions";
import { expect, productOfFile, test } from "./support/fixtures";
import { launch, startProduct } from "./support/product";

test.describe.configure({ mode: "default" });

// With a database of its own to crash. Doctor also reports on every source and unsent mail, which others leave behind.
const product = productOfFile(async () => ({ DATABASE_URL: "" }));

test("imports, survives a database crash, rotates keys and backs up while serving, and restores elsewhere", async ({
  visit,
  unseen,
}) => {
  const user = await visit({ product });
  const { email, password } = Object.assign(user.account, { key: "JBSWY3DPEHPK3PXP" });
  const imported = await product.command(
    ["users", "import", "-"],
    `email;password hash;totp\r\n${email};${hashSync(password, 4)};${user.account.key}\r\n`,
  );
  expect(imported).toMatchObject({ code: 0, output: expect.stringMatching(/100%.*Imported 1 user/s) });
  await user.signIn();
  await user.saveCodes();
  await user.sees("10 backup codes left");

  const postmaster = readFileSync(path.join(locateCluster(product.dataDir), "postmaster.pid"), "utf8").split("\n")[0];
  process.kill(Number(postmaster), "SIGQUIT");
  await expect.poll(() => user.landsOn("/api/health"), { intervals: [20] }).toBe(503);
  await expect.poll(() => user.landsOn("/api/health"), { timeout: 30_000 }).toBe("/api/health");
  const newcomer = await unseen({ product });
  await callAction(newcomer.page.request, actionNamed("sendSignUpLink"), { email: newcomer.account.email });
  await newcomer.mail(/Finish creating/);

  const keyFile = path.join(product.dataDir, "secrets", "encryption-keys");
  expect(JSON.parse((await product.command(["keys", "rotate", "--json"])).stdout)).toMatchObject({
    ok: true,
    retired: [expect.any(String)],
  });
  await (await unseen({ product, as: user })).postSignIn();
  const [file, newKeyOnly] = [path.join(product.dataDir, "copy.backup"), path.join(product.dataDir, "key")];
  writeFileSync(newKeyOnly, readFileSync(keyFile, "utf8").split("\n")[0]);
  expect((await product.command(["backup", file])).stdout).toContain("keys are not in the backup");
  expect(await product.command(["restore", file])).toMatchObject({
    code: 1,
    output: expect.stringContaining("never overwrites"),
  });

  const settings = {
    DATA_DIR: makeScratchDataDir(),
    AUTH_SECRET_FILE: path.join(product.dataDir, "secrets", "auth-secret"),
  };
  expect(await launch(["sallyport", "restore", file], settings).exited).toBe(1);
  const restore = launch(["sallyport", "restore", file, "--keys", newKeyOnly], settings);
  expect([await restore.exited, restore.stdout]).toEqual([0, expect.stringContaining("are back as they were")]);
  const restored = await startProduct(settings);
  const there = await unseen({ product: restored, as: user });
  await there.page.context().addCookies(await user.page.context().cookies());
  const sessionAfterRestore = await there.landsOn("/dashboard");
  await there.postSignIn().finally(() => restored.stop());
  removeScratchDataDir(settings.DATA_DIR);
  expect(sessionAfterRestore).toBe("/login");
});

test("doctor passes a sound installation, and names what is wrong with another", async () => {
  const statuses = async (settings) => {
    const run = launch(["sallyport", "doctor", "--json"], { ...product.env, ...settings });
    return {
      code: await run.exited,
      ...Object.fromEntries(JSON.parse(run.stdout).checks.map(({ name, status }) => [name, status])),
    };
  };
  expect(await statuses({})).toEqual({
    code: 0,
    node: parseInt(process.versions.node) === 20 ? "warning" : "ok",
    settings: "ok",
    mail: "ok",
    database: "ok",
    migrations: "ok",
    keys: "ok",
    clock: "ok",
    smtp: "ok",
    redis: "ok",
    proxy: "ok",
  });

  const dead = `127.0.0.1:${await freePort()}`;
  const aMinuteFast = "--import=data:text/javascript,const{now}=Date;Date.now=()=>now()+6e4";
  const broken = {
    ENCRYPTION_KEYS: newKey(),
    SMTP_URL: `smtp://${dead}`,
    REDIS_URL: `redis://${dead}`,
    APP_URL: "http://sign-in.example.test",
    NODE_OPTIONS: aMinuteFast,
  };
  expect(await statuses(broken)).toMatchObject({
    code: 1,
    keys: "failed",
    clock: "failed",
    smtp: "failed",
    redis: "failed",
    proxy: "warning",
    exposure: "warning",
  });
});
