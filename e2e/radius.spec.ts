import { fileOf, without } from "@/test/programs";
import { execFile } from "node:child_process";
import { chmodSync, mkdirSync } from "node:fs";
import { writeInto } from "./support/daemon";
import { expect, test } from "./support/fixtures";
import { seedTeam } from "./support/teams";

const run = (file, args, input, env = {}) =>
  new Promise((resolve) =>
    execFile(file, args, { env: { ...process.env, ...env } }, (_, stdout, stderr) =>
      resolve(stdout + stderr),
    ).stdin.end(input),
  );

test("radclient signs in both ways and pam_radius by its recipe, and the web then refuses the code", async ({
  visit,
  product,
}) => {
  test.skip(...without("radclient", "pamRadius", "pamtester", "pamWrapper"));
  const port = product.env.RADIUS_PORT;
  const user = await (await visit()).exists({ username: "traveller", operator: true });
  const [{ slug }, { password }] = [await seedTeam(product, { owner: user }), user.account];
  const added = await product.command([
    "apps",
    "add",
    "VPN",
    "--radius",
    "127.0.0.1",
    "--team",
    slug,
    "--group",
    `staff=${slug}`,
    "--json",
  ]);
  const { secret, client_id } = JSON.parse(added.stdout);

  const radclient = (typed, more = "") =>
    run(
      fileOf("radclient"),
      ["-x", "-t", "20", "-r", "1", `127.0.0.1:${port}`, "auth", secret],
      `User-Name=traveller,User-Password="${typed}",Message-Authenticator=0x00${more}`,
    );
  expect(await radclient(`${password},${await user.freshCode()}`)).toMatch(
    /Received Access-Accept.*Class = 0x7374616666.*Fortinet-Group-Name = "staff"/s,
  );
  const [, state] = /Received Access-Challenge.*State = (\w+)/s.exec(await radclient(password));
  expect(await radclient(await user.freshCode(), `,State=${state}`)).toContain("Received Access-Accept");

  await product.command(["apps", "set", "VPN", "--radius-allow-unsigned"]);
  const [server, rule] = (await product.command(["apps", "recipe", "VPN", "pam_radius", "--new-secret"])).stdout.split(
    "\n\n",
  );
  const folder = test.info().outputPath("pam.d");
  mkdirSync(folder, { recursive: true });
  const conf = writeInto(test.info().outputPath(), "servers", `${server}\n`);
  chmodSync(conf, 0o600);
  writeInto(folder, "sshd", `${rule} conf=${conf}\n`);
  // The wrapper has PAM read this folder, and not the machine's.
  const wrapped = { LD_PRELOAD: "libpam_wrapper.so", PAM_WRAPPER: "1", PAM_WRAPPER_SERVICE_DIR: folder };
  const pam = (code) =>
    run(fileOf("pamtester"), ["sshd", "traveller", "authenticate"], `${password}\n${code}\n`, wrapped);
  expect(await pam(user.wrongCode())).toContain("Authentication failure");
  const code = await user.freshCode();
  expect(await pam(code)).toMatch(/successfully authenticated.*Code from your authenticator app/s);

  await user.reachChallenge();
  await user.submit({ code }, "Verify");
  await expect(user.page.locator("form[data-refusal]")).toHaveAttribute("data-refusal", "code-already-used");
  await user.submit({ code: await user.freshCode() }, "Verify");
  await user.page.goto(`/admin/apps/${client_id}`);
  await user.sees("A sign-in was rejected: code-wrong");
  await user.look("admin-app-radius");
});
