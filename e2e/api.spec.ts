import { entryPoints, sourceFiles } from "@/test/entry-points";
import { z } from "zod";
import { expect, test, withoutJavaScript } from "./support/fixtures";
import { seedKey, seedTeam } from "./support/teams";

async function call(product, key, path, init = {}) {
  const response = await fetch(`${product.url}/api/v1${path}`, {
    ...init,
    headers: { Authorization: `Bearer ${key}`, ...init.headers },
  });
  if (!response.ok) expect(response.headers.get("content-type")).toBe("application/problem+json");
  return { status: response.status, headers: response.headers, ...(await response.json()) };
}

withoutJavaScript(() => {
  test("makes a key that is shown once, then rotates and revokes it", async ({ visit, product }) => {
    const admin = await (await visit()).signedIn();
    const team = await seedTeam(product, { owner: admin });
    await admin.page.goto(`${team.path}/service-accounts`);
    await admin.submit({ name: "Directory sync", allowlist: "127.0.0.300" }, /^Create it/);
    await expect(admin.alert).toContainText("“127.0.0.300” isn't an address");
    await admin.submit({ allowlist: "127.0.0.0/8, ::1" }, /^Create it/);
    const key = await admin.page.getByText(/^sp_/).textContent();
    await admin.look("service-accounts");
    expect(await call(product, key, "/me")).toMatchObject({
      serviceAccount: { name: "Directory sync" },
      team: { id: team.id },
      key: { scopes: ["read"] },
    });

    await admin.follow("Directory sync");
    await admin.sees(/Last used.*from 127\.0\.0\.1/);
    expect(await admin.page.content()).not.toContain(key);
    await admin.submit({ overlapHours: "0" }, "Rotate");
    const next = await admin.page.getByText(/^sp_/).textContent();
    await admin.look("service-account");
    expect([(await call(product, key, "/me")).code, (await call(product, next, "/me")).status]).toEqual([
      "api-key-expired",
      200,
    ]);
    await admin.confirm("Revoke", "Revoke this key", admin.page.getByRole("region", { name: next.slice(0, 9) }));
    expect((await call(product, next, "/me")).status).toBe(401);
  });
});

test("answers a time that can't be stored, and a wrong method, in problem+json", async ({ absent, product }) => {
  const key = await seedKey(product, await seedTeam(product, { owner: await absent() }));
  for (const since of ["0000-01-01T00:00:00Z", "9999-12-31T23:00:00-05:00"])
    expect(await call(product, key, `/audit-events?since=${since}`)).toMatchObject({
      status: 400,
      detail: expect.stringContaining("since"),
    });
  const wrong = await call(product, key, "/policy", { method: "PUT" });
  expect([wrong.status, wrong.headers.get("allow")]).toEqual([405, "GET, HEAD, PATCH"]);
  expect((await call(product, key, "/nothing", { method: "POST" })).code).toBe("no-such-endpoint");
});

test("pages through members and events, reads and writes the policy, and matches its OpenAPI document", async ({
  absent,
  product,
  unseen,
}) => {
  const [owner, first, second] = [await (await unseen()).signedIn(), await absent({ enrolled: false }), await absent()];
  const team = await seedTeam(product, { owner, member: [first, second] });
  const [reader, writer] = [await seedKey(product, team), await seedKey(product, team, { scopes: ["read", "write"] })];
  const patch = (key, body) => call(product, key, "/policy", { method: "PATCH", body });

  expect(await patch(reader, '{"required":true}')).toMatchObject({ status: 403, code: "scope-missing" });
  for (const body of ["{", '{"graceDays":-1}', '{"requierd":true}'])
    expect((await patch(writer, body)).status).toBe(400);
  expect(await patch(writer, '{"required":true,"graceDays":0}')).toMatchObject({
    status: 200,
    required: true,
    emailRecovery: true,
  });

  const page = await call(product, reader, "/members?limit=2");
  const rest = await call(product, reader, `/members?limit=2&cursor=${page.nextCursor}`);
  expect(rest.nextCursor).toBeNull();
  expect(Object.fromEntries([...page.items, ...rest.items].map(({ email, status }) => [email, status]))).toEqual({
    [owner.account.email]: "enrolled",
    [first.account.email]: "overdue",
    [second.account.email]: "enrolled",
  });
  const events = await call(product, reader, "/audit-events?limit=1");
  expect(events.items).toMatchObject([
    { type: "team.policy-changed", actor: expect.stringContaining("service account") },
  ]);
  expect((await call(product, reader, `/audit-events?cursor=${events.nextCursor}`)).items).toHaveLength(4);
  expect((await call(product, reader, "/members?limit=0")).status).toBe(400);
  expect((await call(product, reader, "/nothing")).status).toBe(404);

  const { paths } = await call(product, "", "/openapi.json");
  const documented = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} /api/v1${path}`),
  );
  expect(documented.sort()).toEqual(
    sourceFiles("app/api/v1")
      .flatMap((file) => entryPoints(file))
      .filter(({ guard }) => guard === "endpoint")
      .map(({ name }) => name)
      .sort(),
  );
  for (const [path, { get: operation }] of Object.entries(paths)) {
    z.fromJSONSchema(operation.responses[200].content["application/json"].schema).parse(
      await call(product, reader, path),
    );
    expect(await owner.landsOn(`/api/v1${path}`)).toBe(401);
  }
  expect(
    (await fetch(`${product.url}/dashboard`, { headers: { Authorization: `Bearer ${writer}` }, redirect: "manual" }))
      .status,
  ).toBe(307);
});

test("signs in without a phone, by way of `sallyport totp code`", async ({ visit, product }) => {
  expect((await product.command(["totp", "secret"])).stdout).toMatch(/^[A-Z2-7]{32}\n$/);
  const user = await (await (await visit()).exists()).reachChallenge();
  await user.submit(
    { code: (await product.command(["totp", "code"], `${user.account.key}\n`)).stdout.trim() },
    "Verify",
  );
  await user.isOn("Home");
});
