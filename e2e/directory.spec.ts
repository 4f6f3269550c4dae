import { startSlapd, SUFFIX } from "@/test/directories";
import { without } from "@/test/programs";
import { expect, test } from "./support/fixtures";

test("someone in the directory signs in with its password, enrols, and is told when it is down", async ({
  visit,
  ownProduct,
}) => {
  test.skip(...without("slapd", "openssl"));
  const slapd = await startSlapd();
  const product = await ownProduct({
    ...slapd.settings,
    LDAP_SYNC_MINUTES: "0",
    LDAP_PASSWORD_URL: "https://pw.test/",
  });
  const [operator, ann] = [await (await visit({ product })).signedIn({ operator: true }), await visit({ product })];
  const { uid, dn } = await slapd.addPerson(SUFFIX, { mail: ann.account.email, userPassword: ann.account.password });
  try {
    await slapd.admin.add(`cn=Sales,${SUFFIX}`, { objectClass: "groupOfNames", member: dn });
    await operator.page.goto("/admin/sources");
    await operator.submit({ login: uid }, "Test");
    await operator.sees("This person is in Sales");
    await operator.press("Sync now");
    await expect(operator.page.getByRole("region", { name: "directory", exact: true })).toContainText("1 joiner");
    await operator.look("console-directory");

    await ann.page.goto("/forgot-password");
    await expect(ann.page.getByRole("link", { name: "https://pw.test/" })).toBeVisible();
    await ann.look("forgot-password-directory");
    await ann.follow("Back to sign-in");
    await ann.page.getByLabel("E-mail address or username").fill(uid);
    await ann.submit({ password: ann.account.password }, "Sign in");
    await ann.page.goto("/settings/2fa/setup");
    await ann.connectApp();
    await ann.saveCodes();
    await ann.signIn();
    await ann.page.goto("/settings/security");
    await ann.sees("Change or reset it at https://pw.test/");
    await ann.look("security-directory");
  } finally {
    await slapd.stop();
  }

  await ann.page.context().clearCookies();
  await ann.enterPassword();
  await expect(ann.alert).toContainText("directory is unavailable");
  await ann.look("login-directory-down");
  await operator.page.context().clearCookies();
  await operator.postSignIn();
});
