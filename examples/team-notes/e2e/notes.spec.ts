import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "sallyport/playwright";

test("a team shares its notes, and nobody else sees them", async ({ page, sallyport }) => {
  const [ann, bo] = [
    await sallyport.createUser({ teams: ["sales"] }),
    await sallyport.createUser({ teams: ["sales"] }),
  ];
  await sallyport.signIn(page, ann);
  await expect(page).toHaveURL("/notes");
  await page.getByRole("link", { name: "sales" }).click();
  await expect(page.getByText("Welcome to sales.")).toBeVisible();
  await page.getByLabel("New note").fill("Call Acme");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("form", { name: "Call Acme" })).toBeVisible();

  await sallyport.command("users", "delete", ann.email);
  await page.context().addCookies((await sallyport.storageState(bo)).cookies);
  expect(await (await page.request.get("/api/notes/sales")).json()).toMatchObject([
    {},
    { text: "Call Acme", authorId: null },
  ]);

  await sallyport.signIn(page, await sallyport.createUser({ teams: ["legal"] }));
  for (const path of ["/notes/sales", "/api/notes/sales"]) expect((await page.request.get(path)).status()).toBe(404);
});

test("deleting takes an admin with a passkey", async ({ page, sallyport }) => {
  const admin = await sallyport.createUser({ teams: [{ slug: "support", role: "admin" }] });
  const remove = () => page.getByRole("button", { name: "Delete" }).click();
  await page.goto("/notes/support");
  await sallyport.signIn(page, admin);
  await remove();
  await expect(page.getByText("requires a passkey")).toBeVisible();

  await sallyport.addPasskey(page, admin);
  await page.goto("/notes/support");
  await remove();
  await page.getByRole("button", { name: "Use a passkey" }).click();
  await remove();
  await expect(page.getByText("Welcome to support.")).toBeHidden();
});

test("a stranger sees only the public page, and a member the link in their language", async ({ page, sallyport }) => {
  const answer = await page.goto("/about");
  expect(answer?.headers()["content-security-policy"]).toContain("img-src 'self' https://images.example.com");
  await expect(page.getByText("Notes that a team shares.")).toBeVisible();
  await page.goto("/");
  await sallyport.signIn(page, await sallyport.createUser({ twoFactor: false }));
  await page.getByRole("button", { name: "Deutsch" }).click();
  await expect(page.getByRole("link", { name: "Notizen" })).toHaveAttribute("href", "/notes");
});

test("notes are in a backup, and go with their team", async ({ sallyport }) => {
  async function backUp(name: string) {
    await sallyport.command("backup", test.info().outputPath(name));
    return gunzipSync(readFileSync(test.info().outputPath(name))).toString();
  }
  await sallyport.command("teams", "create", "finance", "--managed");
  expect(await backUp("before")).toContain("Welcome to finance.");
  await sallyport.command("teams", "delete", "finance");
  expect(await backUp("after")).not.toContain("Welcome to finance.");
});
