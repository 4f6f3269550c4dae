import { freePort } from "@/fixture/port";
import { formIn } from "@/test/forms";
import { fileOf, PYTHON, without } from "@/test/programs";
import { SAML } from "@node-saml/node-saml";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { startApache } from "./support/apache";
import { writeInto } from "./support/daemon";
import { expect, test, withoutJavaScript } from "./support/fixtures";

const ourMetadata = async (product) => (await fetch(`${product.url}/saml/metadata`)).text();

function scratch() {
  mkdirSync(test.info().outputPath(), { recursive: true });
  return test.info().outputPath();
}

test("mod_auth_mellon is registered by its metadata, and signs someone in who enrols on the way, by its tile too, and out", async ({
  visit,
  product,
}) => {
  test.skip(...without("apache", "mellon", "openssl"));
  const port = await freePort();
  const [url, made] = [`http://127.0.0.1:${port}`, scratch()];
  execFileSync(fileOf("mellon"), ["intranet", `${url}/mellon`], { cwd: made, stdio: "ignore" });
  const operator = await (await visit()).signedIn({ operator: true });
  await operator.page.goto("/admin/apps");
  await operator.page.getByText("For SAML").click();
  await operator.page.getByLabel("Or as a file").setInputFiles(`${made}/intranet.xml`);
  await operator.page.getByLabel("Require 2FA").check();
  await operator.look("admin-apps-saml");
  await operator.submit({ name: "Intranet" }, "Register");
  await operator.sees("SHA-256 fingerprint");
  const metadata = await ourMetadata(product);

  const apache = await startApache(port, ["auth_mellon", "headers"], (folder) => {
    const [key, cert, xml] = ["key", "cert", "xml"].map((kind) =>
      writeInto(folder, kind, readFileSync(`${made}/intranet.${kind}`, "utf8")),
    );
    return `<Location />\nMellonEnable auth\nMellonEndpointPath /mellon\nMellonSPPrivateKeyFile ${key}\nMellonSPCertFile ${cert}\nMellonSPMetadataFile ${xml}
      MellonIdPMetadataFile ${writeInto(folder, "idp", metadata)}\nHeader set Signed-In %{MELLON_email}e
      # Its cookie has to come with a form from another site.
      MellonSecureCookie On\nMellonCookieSameSite None\n</Location>`;
  });
  try {
    const user = await (await visit()).exists({ enrolled: false });
    const { page } = user;
    await page.goto(`${url}/page.html?a=1&b=%26`);
    await user.sees("To continue to Intranet");
    await user.enterPassword();
    await user.connectApp();
    await user.saveCodes();
    await user.signIn();
    await expect(page).toHaveURL(`${url}/page.html?a=1&b=%26`);
    expect((await page.reload()).headers()["signed-in"]).toBe(user.account.email);

    await operator.page.reload();
    await operator.page.getByText("What was last sent to it").click();
    await operator.sees(user.account.email);
    const appPage = operator.page.url();
    await operator.page.goto("/admin/apps");
    await operator.press("Make a new SAML key");
    await operator.page.goto(appPage);
    await operator.sees("Certificate of the new key");
    await operator.page.getByText("What was last sent to it").click();
    await operator.look("admin-app-saml");

    await page.context().clearCookies({ domain: "127.0.0.1" });
    await page.goto("/dashboard");
    await page.getByRole("link", { name: /^Intranet/ }).click();
    await expect(page).toHaveURL(`${url}/`);
    await page.goto(`${url}/mellon/logout?ReturnTo=/page.html`);
    await user.isOn("Sign in");
  } finally {
    await apache.stop();
  }
});

withoutJavaScript(() => {
  test("node-saml posts its request from another site, and its user is asked before a logout that names no session", async ({
    visit,
    product,
  }) => {
    const url = `http://127.0.0.1:${await freePort()}`;
    const flags = ["--saml-entity-id", url, "--saml-acs", `${url}/acs`, "--saml-logout-uri", `${url}/bye`, "--json"];
    const { saml } = JSON.parse((await product.command(["apps", "add", "Payroll", ...flags])).stdout);
    const sp = new SAML({
      issuer: url,
      callbackUrl: `${url}/acs`,
      entryPoint: saml.sign_in_address,
      idpCert: saml.certificate,
      validateInResponseTo: "always",
    });
    const server = createServer(async (request, response) => {
      response.setHeader("Content-Type", "text/html");
      if (request.url === "/") return response.end(await sp.getAuthorizeFormAsync("payslips"));
      if (request.url !== "/acs") return response.end("<h1>Goodbye</h1>");
      const fields = Object.fromEntries(new URLSearchParams(await text(request)));
      response.end(`<h1>${(await sp.validatePostResponseAsync(fields)).profile.nameID} at ${fields.RelayState}</h1>`);
    }).listen(new URL(url).port, "127.0.0.1");
    await once(server, "listening");

    const user = await (await visit()).signedIn();
    await user.page.goto(url);
    await user.page.getByRole("button").click();
    await user.isOn("Going back to Payroll…");
    await user.look("saml-post");
    await user.page.getByRole("button", { name: "Continue" }).click();
    await user.isOn(`${user.account.email} at payslips`);

    await user.page.goto(await sp.getLogoutUrlAsync({ nameID: user.account.email }, "", {}));
    await user.page.getByRole("button", { name: "Sign out" }).click();
    await user.isOn("Goodbye");
    expect(await user.landsOn("/dashboard")).toBe("/login");
    server.close().closeAllConnections();
  });
});

test("pysaml2 accepts a response, checked by xmlsec", async ({ product, unseen }) => {
  test.skip(...without("pysaml2"));
  const child = spawn(PYTHON, ["e2e/clients/pysaml2_app.py"]);
  const [lines, complaints] = [createInterface(child.stdout)[Symbol.asyncIterator](), text(child.stderr)];
  async function tell(line) {
    child.stdin.write(`${line}\n`);
    const { value } = await lines.next();
    return value ? JSON.parse(value) : Promise.reject(new Error(await complaints));
  }
  try {
    const { metadata, address } = await tell(JSON.stringify(await ourMetadata(product)));
    await product.command([
      "apps",
      "add",
      "Python",
      "--saml-metadata",
      writeInto(scratch(), "sp.xml", metadata),
      "--saml-name-id",
      "persistent",
    ]);
    const user = await (await unseen()).signedIn({ name: "Zoë <李> & co" });
    const { fields } = formIn(await (await user.page.request.get(address)).text());
    expect(await tell(fields.SAMLResponse)).toMatchObject({
      nameId: user.account.id,
      attributes: { name: ["Zoë <李> & co"] },
    });
  } finally {
    child.kill();
  }
});
