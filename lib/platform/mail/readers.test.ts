import { newsIn, savePreferences } from "@/lib/accounts/preferences";
import { requestPasswordReset } from "@/lib/self-service/password";
import { requestSignUp } from "@/lib/sign-in/sign-up/sign-up";
import { newEmail, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { transaction } from "../context";
import { say } from "../language/phrase";
import { sendNotice } from "./notices";

const world = setUpWorld({ DEFAULT_LANGUAGE: "es" });

const userWith = (preferences) =>
  world.ctx.db.user.create({ data: { email: newEmail(), passwordHash: "", createdAt: new Date(), ...preferences } });
const languagesAt = async (email) => (await world.takeMail(email)).map(({ language }) => language);

function warn(client, user, recipient = undefined) {
  const notice = { subject: say("mail.locked.subject"), paragraphs: [], ifNotYou: say("mail.not-you.ignore") };
  return transaction(world.from(client), (tx) => sendNotice(tx, user, notice, recipient));
}

test.each([
  [{ language: "fr", browserLanguage: "de" }, "fr"],
  [{ browserLanguage: "de" }, "de"],
  [{ language: "removed", browserLanguage: "de" }, "de"],
  [{}, "es"],
])(
  "a warning to an account with %o is in %s, whatever the browser that caused it reads",
  async (preferences, language) => {
    const user = await userWith(preferences);
    await warn({ language: "ja" }, user);
    expect(await languagesAt(user.email)).toEqual([language]);
  },
);

test("times are in the recipient's zone, which is named", async () => {
  const user = await userWith({ language: "de" });
  await savePreferences(world.ctx, user.id, { timeZone: "Europe/Berlin" });
  await warn({ timeZone: "Asia/Tokyo" }, user);
  expect(Object.values((await world.takeMail(user.email))[0].facts)).toContain("1. Jan. 2030, 13:00 MEZ");
});

test("an address with no account hears of an account in that account's language, and does not learn its zone", async () => {
  const contact = newEmail();
  await warn({ language: "ja" }, await userWith({ language: "de", timeZone: "Asia/Tokyo" }), contact);
  expect(Object.values((await world.takeMail(contact))[0].facts)).toContain("1. Jan. 2030, 12:00 UTC");
});

test("a link that someone asks for is in their language, unless its recipient's is known", async () => {
  const [stranger, imported, known] = [newEmail(), await userWith({}), await userWith({ browserLanguage: "de" })];
  const asker = world.from({ language: "ja" });
  ok(await requestSignUp(asker, stranger));
  for (const { email } of [imported, known]) ok(await requestPasswordReset(asker, email));
  expect(await Promise.all([stranger, imported.email, known.email].map(languagesAt))).toEqual([["ja"], ["ja"], ["de"]]);
});

test("a browser updates what the account knows of it, and never replaces a choice", () => {
  const known = { language: "fr", browserLanguage: "de", timeZone: "Europe/Berlin" };
  expect(newsIn({ browserLanguage: null }, known)).toEqual({ browserLanguage: null });
  expect(newsIn({ language: "ja", browserLanguage: "de" }, known)).toBeUndefined();
  expect(newsIn({ language: "ja", timeZone: "Asia/Tokyo" }, { ...known, language: null })).toEqual({
    language: "ja",
    timeZone: "Asia/Tokyo",
  });
});
