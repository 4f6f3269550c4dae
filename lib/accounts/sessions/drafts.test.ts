import { DAY } from "@/lib/platform/clock";
import { typedValues } from "@/lib/web/forms/typed-values";
import { newPerson } from "@/test/people";
import { dump } from "@/test/sql";
import { setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { findDraft, keepDraft } from "./drafts";

const world = setUpWorld();

test("keeps no password, code, token or file's content, and notes a box that is not ticked", () => {
  const form = new FormData();
  const sent = {
    emails: "a@example.test",
    boxes: "required",
    password: "p",
    code: "1",
    passkey: "{}",
    token: "t",
    $ACTION_KEY: "k",
    document: new Blob(["id"]),
  };
  for (const [name, value] of Object.entries(sent)) form.append(name, value);
  expect(typedValues(form)).toEqual({ emails: "a@example.test", required: "", document: "blob" });
});

test("a draft is sealed, opens only for its user with its token, and lasts a day", async () => {
  const [person, other] = [await newPerson(world), await newPerson(world)];
  const token = await keepDraft(world.ctx, person.id, { statement: "passport 998877" });
  expect(await dump(world.url)).not.toContain(Buffer.from("998877").toString("hex"));
  const open = (who, given = token) => findDraft(world.ctx, who.id, given);
  expect([await open(person), await open(other), await open(person, "a guess")]).toEqual([
    { statement: "passport 998877" },
    undefined,
    undefined,
  ]);
  world.wait(DAY);
  expect(await open(person)).toBeUndefined();
});

test("a user has five drafts at most", async () => {
  const { id } = await newPerson(world);
  for (let n = 0; n < 7; n++) await keepDraft(world.ctx, id, {});
  expect(await world.ctx.db.draft.count({ where: { userId: id } })).toBe(5);
});
