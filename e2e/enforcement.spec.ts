import { entryPoints, sourceFiles } from "@/test/entry-points";
import { PUBLIC, PUBLIC_FORMS } from "@/test/public";
import { once } from "node:events";
import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { actionNamed, builtActions, callAction } from "./support/actions";
import { expect, test } from "./support/fixtures";

const guarded = sourceFiles("app", "lib/web")
  .flatMap((file) => entryPoints(file))
  .filter(
    ({ name, guard }) =>
      ![...PUBLIC, ...PUBLIC_FORMS].includes(name) && !["requirePendingSignIn", "requireFirstStep"].includes(guard),
  )
  .map(({ name, guard }) => [...name.split(" "), guard]);

test("lets neither a stranger nor a password alone reach any guarded page or action", async ({ unseen }) => {
  const pending = await (await (await unseen()).exists()).postPassword();
  const pages = guarded
    .filter(([kind, , guard]) => kind === "page" || (kind === "GET" && guard.startsWith("require")))
    .map(([, path]) => path);
  const actions = builtActions().filter(({ name }) =>
    guarded.some(([kind, guardedName]) => kind === "action" && guardedName === name),
  );
  expect(pages).toContain("/settings/2fa/setup");
  expect(actions).toHaveLength(guarded.filter(([kind]) => kind === "action").length);

  for (const [visitor, door] of [
    [pending, "/login/2fa"],
    [await unseen(), "/login"],
  ]) {
    for (const path of pages) expect(await visitor.landsOn(path), path).toBe(door);
    for (const action of actions)
      expect((await callAction(visitor.page.request, action)).redirect, action.name).toBe(door);
  }
});

test("believes nothing that is posted to next-auth's endpoints", async ({ unseen }) => {
  const user = await (await unseen()).exists();
  const { email, password } = user.account;
  const { request } = user.page;
  const session = async () => (await request.get("/api/auth/session")).json();

  expect(await user.postToAuth("callback/password", { email, password: "not the password", code: user.code(1) })).toBe(
    "password-wrong",
  );
  expect(await user.postToAuth("callback/second-factor", { email, password, code: user.code(1) })).toBe(
    "session-ended",
  );
  expect(await user.postToAuth("callback/password", { email, password, stage: "full" })).toBe("accepted");

  const { csrfToken } = await (await request.get("/api/auth/csrf")).json();
  await request.post("/api/auth/session", {
    data: { csrfToken, data: { stage: "full", ticket: { stage: "full" }, user: { email } } },
  });
  expect(await session()).not.toHaveProperty("user");
  expect(await user.landsOn("/dashboard")).toBe("/login/2fa");
  expect(await user.postToAuth("callback/second-factor", { kind: "constructor", code: "1" })).toBe("not-a-code");
  expect(await user.postToAuth("callback/step-up", { password, code: user.code(1) })).toBe("session-ended");
  expect(await user.postToAuth("callback/second-factor", { code: user.wrongCode() })).toBe("code-wrong");

  const pendingCookies = await user.page.context().cookies();
  expect(await user.postToAuth("callback/second-factor", { code: user.code(1) })).toBe("accepted");
  expect(await session()).toEqual({ user: { id: expect.any(String), email }, expires: expect.any(String) });
  const fullCookies = await user.page.context().cookies();
  await user.postToAuth("signout", {});
  for (const cookies of [pendingCookies, fullCookies]) {
    await user.page.context().addCookies(cookies);
    expect(await user.landsOn("/dashboard")).toBe("/login");
  }
});

test("sends a strict policy, no framing and no-store, and refuses an action from another site", async ({
  product,
  unseen,
}) => {
  const user = await (await unseen()).signedIn({ enrolled: false });
  const { page } = user;
  const policies = new Set();
  for (const path of ["/dashboard", "/settings/2fa/setup", "/signup", "/api/auth/session"]) {
    const headers = (await page.request.get(path)).headers();
    policies.add(headers["content-security-policy"]);
    expect(headers["content-security-policy"]).toMatch(
      /script-src 'nonce-[^']+' 'strict-dynamic';.*frame-ancestors 'none'/,
    );
    expect(headers["content-security-policy"]).not.toContain("unsafe");
    expect(headers["x-frame-options"]).toBe("DENY");
    expect(headers["cache-control"]).toContain("no-store");
  }
  expect(policies.size).toBe(4);

  const signOut = actionNamed("signOut");
  const forged = await callAction(
    page.request,
    signOut,
    {},
    { Origin: "https://evil.test", "X-Forwarded-Host": "evil.test" },
  );
  expect(forged.redirect).toBeUndefined();
  const prompt = await fetch(`${product.url}/api/passkey-prompt`, {
    method: "POST",
    headers: { Origin: "https://evil.test" },
  });
  expect([prompt.status, prompt.headers.getSetCookie()]).toEqual([403, []]);
  expect(await user.landsOn("/dashboard")).toBe("/dashboard");
});

test("compresses a page once, and leaves its scripts to Next", async ({ product }) => {
  const [page] = await once(
    get(`${product.url}/login`, { headers: { Accept: "text/html", "Accept-Encoding": "gzip" } }),
    "response",
  );
  expect(page.headers).toMatchObject({ "content-encoding": "gzip", vary: expect.stringContaining("Accept-Encoding") });
  const scripts = String(gunzipSync(await buffer(page))).match(/\/_next\/static\/[\w./-]+\.js/g);
  const replies = await Promise.all(scripts.map((script) => fetch(product.url + script)));
  expect(replies.map(({ headers }) => headers.get("content-encoding"))).toContain("gzip");
});

test("limits floods on every public form, whatever address a client claims, and names a proxy that is not trusted", async ({
  ownProduct,
  unseen,
}) => {
  const product = await ownProduct({ FLOOD_LIMIT_PER_MINUTE: "3" });
  const user = await unseen({ product });
  await user.exists({ enrolled: false });
  for (let n = 1; n <= 5; n++) await user.postSignIn();
  const outcomes = [];
  for (let n = 1; n <= 4; n++) {
    const claims = {
      "X-Forwarded-For": `192.0.2.${n}`,
      "X-Sallyport-Address": `192.0.2.${n}`,
      "X-Sallyport-Relay": "guess",
    };
    outcomes.push(await user.postToAuth("callback/password", { email: `${n}@example.test`, password: "x" }, claims));
  }
  expect(outcomes).toEqual(["password-wrong", "password-wrong", "password-wrong", "flood"]);
  for (const action of builtActions().filter(({ name }) =>
    [...PUBLIC_FORMS, "action signIn", "action finishRecovery"].includes(`action ${name}`),
  )) {
    expect((await callAction(user.page.request, action)).body, action.name).toContain("Too many requests");
  }

  await user.page.request.get("/login", { headers: { "X-Forwarded-For": "192.0.2.1" } });
  const operator = await (await unseen({ product })).signedIn({ operator: true });
  expect(await operator.reads("/admin")).toMatch(/A proxy at (127.0.0.1|::1) is not trusted/);
  expect(product.run.output).toContain("a proxy that is not trusted forwards requests");
});

test("asks a stale session to confirm before every change", async ({ unseen }) => {
  const changes = (folder) => {
    const names = sourceFiles(folder).flatMap((file) => entryPoints(file).map(({ name }) => name));
    return builtActions().filter(
      ({ name }) => names.includes(`action ${name}`) && !["acknowledgeCodes", "remainingPasskeys"].includes(name),
    );
  };
  const operator = await (await unseen()).signedIn({ operator: true });
  await operator.growStale();
  expect(changes("app/(console)/admin").length).toBeGreaterThan(5);
  for (const action of [...changes("app/(account)/settings"), ...changes("app/(console)/admin")]) {
    expect((await callAction(operator.page.request, action)).redirect, action.name).toBe("/step-up");
  }
});

test("refuses a large body, unless it is an upload from a pending sign-in", async ({ unseen }) => {
  const user = await (await unseen()).exists();
  const post = async (path) => (await user.page.request.post(path, { data: Buffer.alloc(2 * 2 ** 20) })).status();
  expect([await post("/login"), await post("/recovery/review")]).toEqual([413, 413]);
  await user.postPassword();
  expect([await post("/login"), await post("/recovery/review")]).toEqual([413, 200]);

  const unmeasured = {
    method: "POST",
    body: new Blob([Buffer.alloc(2 * 2 ** 20)]).stream(),
    duplex: "half",
    headers: { "Content-Type": "application/json" },
  };
  await expect(fetch(`${user.product.url}/api/auth/session`, unmeasured)).rejects.toThrow();
});
