import { sourceFiles } from "@/test/entry-points";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { saveEdit } from "./edit";
import { typedValues } from "./typed-values";

function sent(shown, typed) {
  const form = new FormData();
  for (const [name, value] of Object.entries(shown)) form.append(`shown.${name}`, value);
  for (const [name, value] of Object.entries({ ...shown, ...typed })) form.append(name, value);
  return form;
}

test.each([
  [
    "leaves what its user left",
    { a: "old", b: "old" },
    { a: "mine" },
    { a: "old", b: "theirs" },
    { a: "mine", b: "theirs" },
  ],
  ["takes the same change made twice", { a: "old" }, { a: "same" }, { a: "same" }, { a: "same" }],
  ["minds no line ends", { a: "1\r\n2" }, { a: "1\n2" }, { a: "3" }, { a: "3" }],
  ["takes a form that says nothing of what it showed", {}, { a: "mine" }, { a: "theirs" }, { a: "mine" }],
])("an edit %s", async (_, shown, typed, stored, expected) => {
  expect(await saveEdit(sent(shown, typed), stored, async ({ values }) => values)).toEqual(expected);
});

test("a draft keeps what its changed fields showed, and nothing of the others", () => {
  expect(typedValues(sent({ a: "old", b: "old" }, { a: "mine", password: "secret" }))).toEqual({
    a: "mine",
    "shown.a": "old",
  });
});

test("every action that saves a setting goes through the guard", () => {
  const actions = sourceFiles("app").flatMap((file) =>
    readFileSync(file, "utf8")
      .split("export async function ")
      .filter((text) => /^(save|changeRole|confirmPolicy)/.test(text)),
  );
  // These two store nothing that their form showed.
  expect(
    actions
      .filter((text) => !text.includes("saveEdit("))
      .map((text) => /\w+/.exec(text)[0])
      .sort(),
  ).toEqual(["savePasskey", "savePassword"]);
  expect(actions.length).toBeGreaterThan(12);
});
