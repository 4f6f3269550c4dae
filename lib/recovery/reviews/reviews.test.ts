import { resetFactor } from "@/lib/operator/reset";
import { decideReview, findReview, openDocument } from "@/lib/operator/reviews";
import { after, DAY } from "@/lib/platform/clock";
import { asText } from "@/lib/platform/mail/message";
import { setSitePolicy } from "@/lib/policy/site";
import { advanceRecoveries } from "@/lib/recovery/wait";
import { sweep } from "@/server/sweep";
import { byCommand } from "@/test/actors";
import { enrolledPerson } from "@/test/people";
import { dump } from "@/test/sql";
import { codeOf, newEmail, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { cancelByLink } from "../cancel";
import { openRecovery, recoveryStatus } from "../status";
import { documentType } from "./document";
import { confirmReview, fileReview } from "./reviews";

const world = setUpWorld();
const PDF = Buffer.from("%PDF-1.7 passport number 998877");
const approval = { approve: true, reason: "Matches.", otherChecks: "Called the number on file." };

async function filed({ confirmed = true, ctx = world.ctx } = {}) {
  const [person, contact] = [await enrolledPerson(world), newEmail()];
  ok(
    await fileReview(ctx, await person.enterPassword(), {
      contactEmail: contact,
      statement: "Lost both.",
      document: PDF,
    }),
  );
  const token = await world.takeToken(contact, "/recovery/review/confirm");
  if (confirmed) ok(await confirmReview(world.ctx, token));
  return { person, contact, id: (await recoveryStatus(world.ctx, person.id)).review.id };
}

const kept = (id) => world.ctx.db.review.count({ where: { id } });

test.each([
  ["\xff\xd8\xff\xe0", "image/jpeg"],
  ["\x89PNG\r\n\x1a\n", "image/png"],
  ["\xef\xbb\xbf\r\n%PDF-1.4", "application/pdf"],
  ["<svg onload='%PDF-1.4'>", "document-wrong-type"],
  ["GIF89a", "document-wrong-type"],
  ["", "document-missing"],
])("judges a file that starts with %j as %s", (start, verdict) => {
  const outcome = documentType(Buffer.from(start, "latin1"));
  expect(outcome.type ?? outcome.code).toBe(verdict);
});

test("takes 10 MB and not a byte more", () => {
  expect([0, 1].map((extra) => codeOf(documentType(Buffer.concat([PDF], 10 * 2 ** 20 + extra))))).toEqual([
    "accepted",
    "document-too-large",
  ]);
});

test("keeps the file encrypted, tells the account, and shows operators nothing until the contact confirms", async () => {
  const { person, id } = await filed({ confirmed: false });
  expect(await dump(world.url)).not.toContain(PDF.toString("hex"));
  expect([await findReview(world.ctx, id), await openDocument(world.ctx, id)]).toEqual([null, undefined]);
  expect(codeOf(await decideReview(byCommand(world.ctx), id, approval))).toBe("review-gone");
  ok(await cancelByLink(world.ctx, await world.takeToken(person.email, "/recovery/cancel")));
  expect(await kept(id)).toBe(0);
});

test("leads from approval through the wait to a new factor at the contact address", async () => {
  const { person, contact, id } = await filed();
  expect((await openDocument(world.ctx, id)).bytes).toEqual(PDF);
  expect(codeOf(await decideReview(byCommand(world.ctx), id, { ...approval, otherChecks: " " }))).toBe(
    "other-checks-unusable",
  );
  expect(tally(await times(4, () => decideReview(byCommand(world.ctx), id, approval)))).toEqual({
    accepted: 1,
    "review-gone": 3,
  });
  expect(await kept(id)).toBe(0);
  expect((await openRecovery(world.ctx, person.id)).readyAt).toEqual(after(world.ctx.clock(), DAY));
  expect(JSON.stringify(await world.takeMail(contact))).not.toContain("token");

  const token = await person.waitOutRecovery(contact);
  expect(JSON.stringify(await world.takeMail(person.email))).not.toContain(token);
  await person.connectApp(await person.redeem(token));
  expect(await world.takeSubjects(person.email)).toContain("Your Sallyport account was recovered");
  person.email = contact;
  expect((await person.signIn()).standing).toBe("must-save-codes");
});

test("leads on to where its user was going when they filed it", async () => {
  const { contact, id } = await filed({ ctx: world.from({ destination: "/teams" }) });
  ok(await decideReview(byCommand(world.ctx), id, approval));
  world.wait(DAY);
  await advanceRecoveries(world.ctx);
  expect(JSON.stringify(await world.takeMail(contact))).toMatch(/finish\?token=[\w-]+&next=%2Fteams/);
});

test("needs no reason to approve, and says that it is approved and which address will sign in", async () => {
  const { contact, id } = await filed();
  ok(await decideReview(byCommand(world.ctx), id, { ...approval, reason: "" }));
  expect(asText((await world.takeMail(contact))[0], "")).toMatch(
    new RegExp(`has approved.*signs in as ${contact}`, "s"),
  );
});

test("tells the contact when its wait is replaced, and replaces no reset itself", async () => {
  const { person, contact, id } = await filed();
  const reset = (contactEmail) => resetFactor(byCommand(world.ctx), person.id, { reason: "In person.", contactEmail });
  ok(await reset(contact));
  expect(codeOf(await decideReview(byCommand(world.ctx), id, approval))).toBe("operator-decided");
  ok(await reset(""));
  expect(await world.takeSubjects(contact)).toContainEqual(expect.stringContaining("replaced"));
});

test("tells the applicant why it was declined, and starts nothing", async () => {
  const { person, contact, id } = await filed();
  expect(codeOf(await decideReview(byCommand(world.ctx), id, { approve: false, reason: "", otherChecks: "" }))).toBe(
    "reason-unusable",
  );
  ok(
    await decideReview(byCommand(world.ctx), id, { approve: false, reason: "The photo is blurred.", otherChecks: "" }),
  );
  expect(JSON.stringify(await world.takeMail(contact))).toContain("The photo is blurred.");
  expect(await recoveryStatus(world.ctx, person.id)).toEqual({ recovery: null, review: null });
});

test("deletes an undecided file after 30 days", async () => {
  const { id } = await filed();
  world.wait(30 * DAY - 1);
  await sweep(world.ctx);
  expect(await kept(id)).toBe(1);
  world.wait(1);
  await sweep(world.ctx);
  expect(await kept(id)).toBe(0);
});

test("takes no filing while the operator has the path off", async () => {
  await setSitePolicy(byCommand(world.ctx), { identityReview: false });
  await expect(filed()).rejects.toThrow();
  await setSitePolicy(byCommand(world.ctx), { identityReview: true });
  await filed();
});
