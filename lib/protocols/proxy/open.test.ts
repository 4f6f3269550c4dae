import { updateApp } from "@/lib/apps/apps";
import { isPublic, parsePublicPaths } from "@/lib/apps/public-paths";
import { byCommand } from "@/test/actors";
import { leavesOpenPath, spellings } from "@/test/paths";
import { enrolledPerson } from "@/test/people";
import { proxiedApp } from "@/test/proxy";
import { codeOf, ok, setUpWorld } from "@/test/world";
import fc from "fast-check";
import { expect, test } from "vitest";

const world = setUpWorld({ TRUSTED_PROXIES: "127.0.0.1" });
const NOBODY = { "remote-user": "", "remote-email": "", "remote-name": "", "remote-groups": "" };

test("opens a path and what lies below it, to nobody in particular unless they are signed in", async () => {
  const app = await proxiedApp(world, { publicPaths: ["/open/", "/menü/*"] });
  for (const uri of ["/open", "/open/", "/open?a=/../b", "/open/a%20b/c.min.js", "/men%C3%BC/%E6%97%A5"])
    expect(await app.ask(uri, { "remote-user": "root", "x-forwarded-method": "POST" }), uri).toMatchObject({
      status: 200,
      headers: NOBODY,
    });
  for (const uri of [
    "/",
    "/opened",
    "/Open",
    "/a/open",
    "/open/../a",
    "/open;a",
    "//open",
    "/open?, /a",
    "http://a/open",
  ])
    expect((await app.ask(uri)).status, uri).toBe(401);
  expect((await app.ask("/open", { "x-original-url": "/admin" })).status).toBe(401);
  expect((await app.ask("/open", { "x-forwarded-host": "other.test" })).status).toBe(403);

  const session = await (await enrolledPerson(world)).signIn();
  expect((await app.ask("/open", { cookie: await app.passFor(session) })).headers["remote-user"]).toBe(
    session.username,
  );
});

test("opens no spelling that an app could read as a guarded path", () => {
  const paths = fc.sample(spellings, { seed: 31, numRuns: 5000 });
  const open = paths.filter((path) => isPublic(["/open"], path));
  expect(open.filter(leavesOpenPath)).toEqual([]);
  expect(Math.min(open.length, paths.filter(leavesOpenPath).length)).toBeGreaterThan(200);
});

test("refuses to open the whole app, our own paths, or what is no plain path", async () => {
  for (const path of [
    "/",
    "/*",
    "hooks",
    "https://a.test/hooks",
    "/a/../b",
    "/a?b",
    "/*.css",
    "/.sallyport",
    "/.sallyport/callback",
    "/\ud800%",
  ])
    expect(parsePublicPaths([path]), path).toMatchObject({ code: "path-unusable" });
  const app = await proxiedApp(world, { publicPaths: ["/open"], redirectUris: ["https://a.test/cb"] });
  expect(codeOf(await updateApp(byCommand(world.ctx), app.id, { proxyOrigin: "" }))).toBe("needs-proxy");
});

test("lets a CORS preflight through as nobody, and not the request that follows, nor one that only looks like it", async () => {
  const app = await proxiedApp(world);
  const preflight = {
    "x-forwarded-method": "OPTIONS",
    origin: "https://a.test",
    "access-control-request-method": "PUT",
  };
  expect(await app.ask("/api", preflight)).toMatchObject({ status: 200, headers: NOBODY, cookie: undefined });
  for (const change of [
    { "x-forwarded-method": "PUT" },
    { origin: "" },
    { "access-control-request-method": "" },
    { "x-http-method-override": "GET" },
    { upgrade: "websocket" },
  ])
    expect((await app.ask("/api", { ...preflight, ...change })).status, JSON.stringify(change)).toBe(401);
  expect((await app.ask("/api?_method=DELETE", preflight)).status).toBe(401);
  ok(await updateApp(byCommand(world.ctx), app.id, { guardsPreflights: true }));
  expect((await app.ask("/api", preflight)).status).toBe(401);
});
