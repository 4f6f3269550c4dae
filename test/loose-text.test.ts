import { expect, test } from "vitest";
import { sourceFiles } from "./entry-points";
import { composesMail, looseText } from "./loose-text";

const located = (files, options = undefined) =>
  files.flatMap((file) => looseText(file, options).map((text) => `${file}: ${text}`));

test("no page that users or team admins see has text of its own", () => {
  // Not the console or the API, which are in English, nor the pages that someone has built inside.
  const pages = sourceFiles("app/(sign-in)", "app/(account)", "components");
  const words = sourceFiles("lib/web/wording").filter(
    (file) => !/(console|several|sso|api|evidence|webhooks)\.ts$/.test(file),
  );
  const frame = [
    "app/layout.tsx",
    "app/error.tsx",
    "app/not-found.tsx",
    "lib/web/forms/arrival.ts",
    "lib/web/forms/forms.ts",
    "lib/web/session/frame-actions.ts",
  ];
  expect(located([...pages, ...words, ...frame])).toEqual([]);
});

test("no mail has text of its own", () => {
  const files = sourceFiles("lib").filter((file) => !file.includes("generated"));
  expect(located(files.filter((file) => /(mails|phrases|notices)\.ts$/.test(file)))).toEqual([]);
  expect(located(files, { within: composesMail })).toEqual([]);
});

test.each([
  ["<p>Hello</p>", ["Hello"]],
  ["<p>{t('a.b')} or {name}</p>", ["or"]],
  ["<p>{on ? 'yes' : t('a.no')}</p>", ["yes"]],
  ["<Field label='name' className='stack tight' />", ["name"]],
  ["<Facts facts={{ Added: at }} />", ["Added"]],
  ["const lead = `Signed in as ${email}`", ["Signed in as §"]],
  ["const mail = { paragraphs: [() => 'It is done.'] }", ["It is done."]],
  ["const sure = '本当'", ["本当"]],
  ["<p title={t(`role.${role}`)}>{t('a.b')} · {name}</p>", []],
])("the check reads %s", (source, expected) => {
  expect(looseText("x.tsx", { source })).toEqual(expected);
});
