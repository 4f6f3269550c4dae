import { signOutSession } from "@/lib/accounts/sessions/sessions";
import { MINUTE } from "@/lib/platform/clock";
import { plainClient } from "@/test/oidc";
import { enrolledPerson, newPerson } from "@/test/people";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { answerDeviceRequest, enterUserCode, openDeviceRequest } from "./device-requests";

const world = setUpWorld();
const GRANT = "urn:ietf:params:oauth:grant-type:device_code";

async function device(settings = {}, scope = "openid email") {
  const app = await plainClient(world, { deviceFlow: true, redirectUris: [], ...settings });
  const asked = await app.post("/device/auth", { scope });
  const poll = (by = app) => by.post("/token", { grant_type: GRANT, device_code: asked.device_code });
  const answer = async (session, allow = true) =>
    answerDeviceRequest(world.ctx, session, ok(await enterUserCode(world.ctx, session, asked.user_code)).uid, allow);
  return { app, asked, poll, answer };
}

test("gives tokens once, to the app that asked, after its user has allowed it", async () => {
  const [{ app, asked, poll }, person] = [await device({ requiresFactor: true }), await enrolledPerson(world)];
  expect(asked.verification_uri_complete).toBe(`http://localhost:3000/device?user_code=${asked.user_code}`);
  const session = await person.signIn();
  const { uid } = ok(await enterUserCode(world.ctx, session, ` ${asked.user_code.toLowerCase().replace("-", " ")}`));
  expect(await openDeviceRequest(world.ctx, uid)).toMatchObject({ address: "127.0.0.1", app: { name: "Ledger" } });
  expect((await poll()).error).toBe("authorization_pending");
  expect(tally(await times(5, () => answerDeviceRequest(world.ctx, session, uid, true)))).toEqual({
    accepted: 1,
    "user-code-wrong": 4,
  });

  expect((await poll((await device()).app)).error).toBe("invalid_grant");
  const tokens = await poll();
  expect(decodeJwt(tokens.id_token)).toMatchObject({ sub: person.id, email: person.email, amr: ["pwd", "otp", "mfa"] });
  expect([await app.accepts(await app.refresh(tokens)), await app.causes()]).toEqual([true, []]);
  expect([(await poll()).error, await app.accepts(tokens)]).toEqual(["invalid_grant", false]);
});

test("gives tokens without a scope too, and never two sets to polls that race", async () => {
  const session = await (await newPerson(world)).signIn();
  const [alone, raced] = [await device({}, ""), await device({}, "")];
  for (const { answer } of [alone, raced]) ok(await answer(session));
  expect(await alone.poll()).toHaveProperty("access_token");
  // A second use of the code ends its grant, which can happen before the first has its tokens.
  expect((await times(5, () => raced.poll())).filter((answer) => answer.access_token).length).toBeLessThan(2);
  expect(await world.ctx.db.ssoGrant.count({ where: { appId: raced.app.id } })).toBeLessThan(2);
});

test("gives none if declined, if the app's rule is not met, or once the session has ended", async () => {
  const session = await (await newPerson(world)).signIn();
  const [declined, strict, late] = [await device(), await device({ requiresFactor: true }), await device()];
  ok(await declined.answer(session, false));
  expect(codeOf(await strict.answer(session))).toBe("enrol");
  ok(await late.answer(session));
  await signOutSession(world.ctx, session.token);
  const errors = await Promise.all([declined, strict, late].map(async ({ poll }) => (await poll()).error));
  expect(errors).toEqual(["access_denied", "authorization_pending", "access_denied"]);
});

test("takes ten wrong codes in a quarter of an hour, and a right one for ten minutes", async () => {
  const [{ asked, app }, session] = [await device(), await (await newPerson(world)).signIn()];
  const enter = (code) => enterUserCode(world.ctx, session, code);
  ok(await enter(asked.user_code));
  expect(tally(await times(12, () => enter("BBBB-BBBB")))).toEqual({ "user-code-wrong": 10, "user-code-capped": 2 });
  expect(codeOf(await enter(asked.user_code))).toBe("user-code-capped");
  // The library's own page would not count.
  for (const path of ["/device", "/DEVICE/"])
    expect((await app.call(path, { method: "POST" })).headers.get("location")).toBe("/device");
  world.wait(15 * MINUTE);
  expect(codeOf(await enter(asked.user_code))).toBe("user-code-wrong");
});

test("is refused to an app that was not given it, with the cause on its page", async () => {
  const app = await plainClient(world);
  expect((await app.post("/device/auth", {})).device_code).toBeUndefined();
  expect(await app.causes()).toEqual(["It asked for a device code, and may not use the device flow."]);
});

test("asks for a step-up where the device wants a fresh proof, and stores no long request", async () => {
  const [{ app }, session] = [await device(), await (await newPerson(world)).signIn()];
  world.wait(2 * MINUTE);
  const { user_code } = await app.post("/device/auth", { scope: "openid", max_age: "60" });
  const { uid } = ok(await enterUserCode(world.ctx, session, user_code));
  expect(codeOf(await answerDeviceRequest(world.ctx, session, uid, true))).toBe("step-up");
  expect((await app.post("/device/auth", { scope: "openid", nonce: "n".repeat(3000) })).error).toBe("invalid_request");
});
