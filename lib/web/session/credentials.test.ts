import { newExternalIdentity, WITH_PROVIDER } from "@/test/external-identities";
import { newPerson } from "@/test/people";
import { nextRequestIs } from "@/test/request";
import { setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { credentialsProvider } from "./credentials";

const world = setUpWorld({ ...WITH_PROVIDER, FLOOD_LIMIT_PER_MINUTE: "2" });

test("counts neither a right password nor a first visit from a provider against an address, and every wrong guess", async () => {
  const { email, password } = await newPerson(world);
  const firstVisit = ["outsider", {}, { externalIdentity: newExternalIdentity({ emailVerified: false }) }];
  const [right, wrong] = [password, "a guess"].map((password) => ["password", { email, password }, {}]);
  const codes = [];
  for (const [id, fields, call] of [...Array(3).fill(firstVisit), ...Array(3).fill(right), ...Array(3).fill(wrong)]) {
    await nextRequestIs(world);
    const { authorize } = credentialsProvider(id, call).options;
    codes.push(
      await authorize(fields).then(
        () => "accepted",
        ({ code }) => code,
      ),
    );
  }
  expect(codes).toEqual([
    ...Array(3).fill("identity-unknown"),
    ...Array(3).fill("accepted"),
    "password-wrong",
    "password-wrong",
    "flood",
  ]);
});
