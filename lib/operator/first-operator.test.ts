import { DAY } from "@/lib/platform/clock";
import { byCommand } from "@/test/actors";
import { PASSWORD, newPerson } from "@/test/people";
import { codeOf, newEmail, ok, setUpWorld, tally, times } from "@/test/world";
import { beforeEach, expect, test } from "vitest";
import { firstOperatorLink, makeFirstOperator } from "./first-operator";
import { setOperator } from "./role";

const world = setUpWorld();
const tokenIn = (url) => new URL(url).searchParams.get("token");
const make = (url, email = newEmail()) =>
  makeFirstOperator(world.ctx, tokenIn(url), { email, name: "First", password: PASSWORD });

beforeEach(() => world.ctx.db.user.deleteMany());

test("makes one operator, however many links were printed and race", async () => {
  const links = await times(4, () => firstOperatorLink(world.ctx));
  expect(codeOf(await make(links[0], "not an address"))).toBe("email-malformed");
  expect(tally(await Promise.all(links.map((link) => make(link))))).toEqual({ accepted: 1, "link-dead": 3 });
  expect(await world.ctx.db.user.findMany()).toMatchObject([{ operator: true, name: "First" }]);
  expect(await firstOperatorLink(world.ctx)).toBeUndefined();
});

test("outlasts a stranger's sign-up, takes over no account, and ends when an operator is named or a day has passed", async () => {
  const old = await firstOperatorLink(world.ctx);
  world.wait(DAY);
  expect(codeOf(await make(old))).toBe("link-dead");
  const link = await firstOperatorLink(world.ctx);
  const stranger = await newPerson(world);
  expect(codeOf(await make(link, stranger.email))).toBe("account-exists");
  ok(await setOperator(byCommand(world.ctx), stranger.id, true));
  expect(codeOf(await make(link))).toBe("link-dead");
});
