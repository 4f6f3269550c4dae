import { stagingSite } from "@/fixture/staging";
import { expect, test } from "./support/fixtures";

test("the fixture signs one user in at several browsers at once, and a used code is still refused", async ({
  visit,
  product,
}) => {
  const sallyport = await product.helpers();
  const user = await sallyport.createUser();
  const visitors = [await visit(), await visit({ javaScriptEnabled: false }), await visit({ locale: "ar" })];
  await Promise.all(visitors.map(({ page }) => sallyport.signIn(page, user)));
  for (const { page } of visitors) await expect(page).toHaveURL("/dashboard");
  const outcomes = await product.sql('SELECT DISTINCT outcome FROM "Attempt" WHERE "userId" = $1', [user.id]);
  expect(outcomes).toEqual([{ outcome: "accepted" }]);

  const [visitor, code] = [await visit({ as: { account: user } }), await sallyport.code(user)];
  async function answer() {
    await visitor.page.context().clearCookies();
    return (await visitor.postPassword()).postToAuth("callback/second-factor", { code });
  }
  expect([await answer(), await answer()]).toEqual(["accepted", "code-already-used"]);
  await expect(sallyport.signIn(visitor.page, { ...user, password: "another" })).rejects.toThrow(
    /password-wrong.*Wrong/,
  );
});

test("at a site whose keys it lacks, it takes the next code where one is used, and spends no attempt on a wrong key twice", async ({
  visit,
  product,
}) => {
  const [scratch, staging, { page }] = [await product.helpers(), stagingSite(`${product.url}/`), await visit()];
  const [user, other] = [await scratch.createUser(), await scratch.createUser()];
  await scratch.signIn(page, user);
  await staging.signIn(page, { ...user, key: user.key.toLowerCase().replace(/..../g, "$& ") });
  await expect(page).toHaveURL("/dashboard");

  await page.context().addCookies((await staging.storageState(other)).cookies);
  expect((await (await page.request.get("/api/auth/session")).json()).user.id).toBe(other.id);
  await expect(staging.signIn(page, { ...user, key: other.key })).rejects.toThrow(/code-wrong.*4 /);
  await expect(staging.createUser()).rejects.toThrow("needs a scratch instance");
});

test("it names an option that it can't follow, and an app's request that was refused", async ({ visit, product }) => {
  const [sallyport, { page }] = [await product.helpers(), await visit({ javaScriptEnabled: false })];
  await expect(sallyport.createUser({ role: "admin", twofactor: false })).rejects.toThrow(/twofactor.*operator/s);
  await page.goto("/oidc/auth?client_id=nobody");
  await expect(sallyport.signIn(page, await sallyport.createUser())).rejects.toThrow("is not registered here");
});
