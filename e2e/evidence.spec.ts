import { startReceiver } from "@/test/receiver";
import { statSync, writeFileSync } from "node:fs";
import { Webhook } from "standardwebhooks";
import { expect, test, withoutJavaScript } from "./support/fixtures";
import { registerApp } from "./support/relying-party";
import { seedTeam } from "./support/teams";

withoutJavaScript(() => {
  test("an operator sends events out, an auditor takes the evidence, and the site is rebuilt from its files", async ({
    visit,
    absent,
    ownProduct,
    copyDatabase,
  }) => {
    const [product, receiver] = [await ownProduct({ LOG_AUDIT_EVENTS: "true" }), await startReceiver()];
    const operator = await (await visit({ product })).signedIn({ operator: true });
    await operator.page.goto("/admin/audit");
    await operator.follow("Send events elsewhere");
    await operator.submit({ url: receiver.url, types: "site team" }, "Add webhook");
    const secret = await operator.page.locator(".secret-panel code").textContent();
    await operator.look("admin-webhooks");
    await operator.follow("Its page");
    receiver.answer = (response) => response.writeHead(receiver.calls.length === 1 ? 503 : 200).end();
    await operator.press("Send a test");
    await expect(operator.alert).toContainText("it answered 503");
    await operator.look("admin-webhook");
    await operator.press("Send failed events again");

    const late = await absent({ product, enrolled: false, name: "Noor Haddad" });
    const team = await seedTeam(product, { owner: operator, member: late }, { name: "Finance" });
    const file = (name) => test.info().outputPath(name);
    writeFileSync(file("rule.yaml"), `teams: [{ slug: ${team.slug}, id: ${team.id}, require_2fa: true }]`);
    expect((await product.command(["config", "apply", file("rule.yaml")])).stdout).toContain(
      "require_2fa: false -> true",
    );
    await registerApp(product, {
      name: "Ledger",
      redirectUris: ["https://ledger.test/cb"],
      teamSlugs: [team.slug],
      requiresFactor: true,
    });

    const auditor = await (await visit({ product })).signedIn({ siteRole: "auditor" });
    await auditor.page.goto("/admin/report");
    await auditor.sees(new RegExp(`In grace: ${late.account.email}The team ${team.slug} requires`));
    await auditor.look("admin-report");
    const fetched = async (link) =>
      (
        await auditor.page.request.get(await auditor.page.getByRole("link", { name: link }).getAttribute("href"))
      ).text();
    expect(await fetched("Export exceptions as CSV")).toContain(`"grace","${late.account.email}"`);
    await auditor.follow("Ledger");
    await auditor.sees(/Noor Haddad.*After setting up a second factor/);
    await auditor.look("admin-app-access");
    expect(await fetched("Export as CSV")).toContain(`"${operator.account.email}"`);
    await auditor.follow("Ledger");
    await auditor.look("admin-app-for-auditor");
    await auditor.follow("Its events");
    expect((await fetched("Export as JSON lines")).match(/(?<="type":")[^"]+/g)).toEqual([
      "site.exported",
      "app.added",
    ]);

    const verified = () =>
      receiver.calls.map(({ body, headers }) => new Webhook(secret).verify(body, headers).type).sort();
    await expect
      .poll(() => verified().join(" "))
      .toBe("site.exported site.exported site.exported team.policy-changed webhook.tested webhook.tested");
    receiver.stop();
    await expect
      .poll(() => product.run.output.match(/"type":"team.policy-changed".*"msg":"audit event"/g))
      .toHaveLength(1);

    const config = (await product.command(["config", "export"])).stdout;
    writeFileSync(file("site.yaml"), config);
    await product.command(["users", "export", file("people.json"), "--with-secrets"]);
    expect(statSync(file("people.json")).mode & 0o777).toBe(0o600);
    await operator.mail(/All accounts of Sallyport were exported/);
    // That everyone's proofs work there is for lib/import/own/own.test.ts.
    const elsewhere = { DATABASE_URL: await copyDatabase(), DATA_DIR: file("rebuilt") };
    for (const args of [
      ["config", "apply", file("site.yaml")],
      ["users", "import", file("people.json")],
    ])
      expect((await product.command(args, "", elsewhere)).code).toBe(0);
    expect((await product.command(["config", "export"], "", elsewhere)).stdout).toBe(config);
  });
});
