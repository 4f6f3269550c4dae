import { setSitePolicy } from "@/lib/policy/site";
import { byCommand } from "@/test/actors";
import { newPerson, PASSWORD } from "@/test/people";
import { newTeam } from "@/test/teams";
import { codeOf, newEmail, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { finishSignUp, requestSignUp } from "./sign-up";

const world = setUpWorld();

test("admits only the listed domains, exactly, and checks again when the link is used", async () => {
  const email = newEmail();
  ok(await setSitePolicy(byCommand(world.ctx), { signUp: "open", domains: "" }));
  ok(await requestSignUp(world.ctx, email));
  expect(codeOf(await setSitePolicy(byCommand(world.ctx), { signUp: "domains", domains: " " }))).toBe(
    "domains-missing",
  );
  expect(codeOf(await setSitePolicy(byCommand(world.ctx), { signUp: "domains", domains: "*.acme.test" }))).toBe(
    "domain-unreadable",
  );
  ok(await setSitePolicy(byCommand(world.ctx), { signUp: "domains", domains: "@Acme.test, other.test" }));

  ok(await requestSignUp(world.ctx, "a@ACME.test"));
  for (const typed of ["a@sub.acme.test", "a@notacme.test", "a@acme.test.evil.test"])
    expect(codeOf(await requestSignUp(world.ctx, typed))).toBe("domain-not-listed");
  expect(codeOf(await finishSignUp(world.ctx, await world.takeToken(email, "/signup/finish"), PASSWORD))).toBe(
    "domain-not-listed",
  );
});

test("admits only the invited, and tells only the mailbox who is not", async () => {
  ok(await setSitePolicy(byCommand(world.ctx), { signUp: "open", domains: "" }));
  const team = await newTeam(world);
  ok(await setSitePolicy(byCommand(world.ctx), { signUp: "invitation", domains: "" }));
  const email = newEmail();
  expect(await requestSignUp(world.ctx, email)).toEqual({ ok: true, email });
  expect(await world.takeSubjects(email)).toEqual(["Sallyport is by invitation only"]);
  await team.invitation({ email });
  await newPerson(world, email);
});
