import { sharePlatform } from "@/lib/platform/platform";
import { createServiceAccount } from "@/lib/teams/service-accounts/accounts";
import { requestStamper } from "@/server/http/stamp";
import { nextRequestHas } from "@/test/request";
import { newTeam } from "@/test/teams";
import { ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { withApiKey } from "./guard";

const world = setUpWorld({ FLOOD_LIMIT_PER_MINUTE: "2" });

async function call(key, claims = {}) {
  sharePlatform(world.ctx);
  const request = {
    url: "/api/v1/me",
    socket: { remoteAddress: "127.0.0.1" },
    headers: { host: "localhost", ...claims },
  };
  requestStamper(world.ctx.config)(request);
  nextRequestHas(request.headers);
  const route = withApiKey("read", () => Response.json({}));
  const response = await route(new Request("http://localhost", { headers: { Authorization: `Bearer ${key}` } }), {});
  if (!response.ok) expect(response.headers.get("content-type")).toBe("application/problem+json");
  return { status: response.status, headers: response.headers, ...(await response.json()) };
}

test("ignores a claimed address, and answers a flood with 429 and Retry-After", async () => {
  const owner = await (await newTeam(world)).member();
  const keyFor = async (name, allowlist) =>
    ok(await createServiceAccount(world.ctx, owner, { name, allowlist }, { scopes: ["read"], lifetimeDays: 1 })).key;
  const [far, near] = [await keyFor("Far", "192.0.2.0/24"), await keyFor("Near", "")];
  const claims = { "x-forwarded-for": "192.0.2.1", "x-real-ip": "192.0.2.1", forwarded: "for=192.0.2.1" };
  expect(await call(far, claims)).toMatchObject({ status: 403, code: "address-not-allowed" });

  const answers = [];
  for (const key of ["sp_wrong", "sp_wrong", near, near, near]) answers.push(await call(key));
  expect(answers.map(({ status }) => status)).toEqual([401, 429, 200, 200, 429]);
  expect(Number(answers[4].headers.get("retry-after"))).toBeGreaterThan(0);
});
