import { freePort } from "@/fixture/port";
import { makePersonalToken } from "@/lib/apps/personal-tokens";
import { findSessionById } from "@/lib/sign-in/current-session";
import { makeCertificates } from "@/test/certificates";
import { leavesOpenPath, spellings } from "@/test/paths";
import { fileOf, without } from "@/test/programs";
import fc from "fast-check";
import { once } from "node:events";
import { mkdirSync, readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { actionNamed, callAction } from "./support/actions";
import { breakable } from "./support/breakable";
import { registerApp } from "./support/relying-party";
import { startUpstream } from "./support/upstream";

import { text } from "node:stream/consumers";
import { startDaemon, writeInto } from "./support/daemon";
import { expect, productOfFile, test } from "./support/fixtures";
import { fits, look } from "./support/look";
import { startNginx } from "./support/nginx";
import { seedKey, seedTeam } from "./support/teams";

test.describe.configure({ mode: "default" });

const product = productOfFile(async () => ({
  APP_URL: `https://sign-in.localhost:${await freePort()}`,
  TRUSTED_PROXIES: "127.0.0.1",
}));
const publicPort = () => Number(new URL(product.env.APP_URL).port);

/** With headers that no browser sends. Gives what the app was told, a refusal's status, or that the connection was upgraded. */
function askRaw(origin, headers) {
  const { host, hostname, port } = new URL(origin);
  const options = { host: "127.0.0.1", port, servername: hostname, rejectUnauthorized: false, agent: false };
  return new Promise((resolve, reject) =>
    https
      .request({ ...options, headers: { Host: host, ...headers } })
      .on("response", async (response) =>
        resolve(response.statusCode === 200 ? JSON.parse(await text(response)).headers : response.statusCode),
      )
      .on("upgrade", ({ headers }, socket) => (socket.destroy(), resolve(`upgraded to ${headers.upgrade}`)))
      .on("error", reject)
      .end(),
  );
}

async function personalToken(user, appId) {
  const ctx = await product.core();
  const { id } = await ctx.db.session.findFirstOrThrow({ where: { user: { email: user.account.email } } });
  return (await makePersonalToken(ctx, await findSessionById(ctx, id), { appId, name: "Phone", days: 1 })).token;
}

/** Public paths, preflights and personal tokens, with each path sent byte for byte. */
async function triesWithoutBrowser(origin, forged, token, identity) {
  const { host, hostname, port } = new URL(origin);
  const agent = new https.Agent({ keepAlive: true, servername: hostname, rejectUnauthorized: false });
  async function send(path, headers = {}, method = "GET", body = undefined) {
    const [response] = await once(
      https.request({ host: "127.0.0.1", port, agent, path, method, headers: { Host: host, ...headers } }).end(body),
      "response",
    );
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }
  const told = async (...request) => JSON.parse((await send(...request)).body).headers;

  expect(await told("/open/hook", forged)).toEqual({ authorization: "Bearer its-own" });
  expect((await send("/secret", { "X-Forwarded-Uri": "/open" })).status).toBe(401);
  const arrived = [];
  for (const path of fc.sample(spellings, { seed: 31, numRuns: 300 })) {
    const { status, body } = await send(path);
    if (status === 200) arrived.push(JSON.parse(body).url);
  }
  expect(arrived.filter(leavesOpenPath)).toEqual([]);
  expect(arrived.length).toBeGreaterThan(20);

  const preflight = { Origin: "https://other.test", "Access-Control-Request-Method": "PUT" };
  const allowed = await send("/api", preflight, "OPTIONS");
  expect([allowed.status < 300, allowed.headers["access-control-allow-origin"]]).toEqual([true, "*"]);
  expect((await send("/careless", preflight, "OPTIONS")).body).not.toContain("guarded page");
  for (const twice of [
    { ...preflight, "Access-Control-Request-Method": ["", "GET"] },
    { Access_Control_Request_Method: "", ...preflight },
  ])
    expect((await send("/careless", twice, "OPTIONS")).body).not.toContain("guarded page");
  const withBody = await send(
    "/api",
    { ...preflight, "Content-Length": 8, Connection: "close" },
    "OPTIONS",
    "an order",
  );
  expect(withBody.headers["access-control-allow-headers"]).not.toBe("an order");
  expect((await send("/api", { ...preflight, "X-Forwarded-Method": "OPTIONS" }, "PUT")).status).toBe(401);
  expect((await send("/api", {}, "OPTIONS")).status).toBe(401);

  expect((await send("/")).headers["www-authenticate"]).toMatch(/^Basic /);
  for (const Authorization of [
    `Bearer ${token}`,
    ...["a", "ab", "abc"].map((name) => `Basic ${btoa(`${name}:${token}`)}`),
  ])
    expect(await told("/", { Authorization })).toEqual(identity);
  agent.destroy();
}

// Each has Sallyport's own https too. Browsers take any name under .localhost for loopback, and each for a site of its own.
const PROXIES = {
  nginx: {
    start: ({ port, recipe, product, cert, key }) =>
      startNginx(
        port,
        () => `underscores_in_headers on; ${recipe}
          server { listen ${port} ssl; server_name sign-in.localhost; ssl_certificate ${cert}; ssl_certificate_key ${key};
            location / { proxy_pass http://127.0.0.1:${product.env.PORT}; proxy_set_header Host $http_host; } }`,
      ),
  },
  caddy: {
    start: ({ port, recipe, product }) =>
      startDaemon(port, (folder) => {
        const global = `{\nadmin off\nlocal_certs\nskip_install_trust\nauto_https disable_redirects\ndefault_bind 127.0.0.1\nstorage file_system ${folder}\n}`;
        const own = `https://sign-in.localhost:${port} {\nreverse_proxy 127.0.0.1:${product.env.PORT}\n}`;
        return [fileOf("caddy"), "run", "--config", writeInto(folder, "Caddyfile", [global, own, recipe].join("\n"))];
      }),
  },
  traefik: {
    start: ({ port, recipe, product, cert, key }) =>
      startDaemon(port, (folder) => {
        mkdirSync(`${folder}/sites`);
        writeInto(folder, "sites/app.yml", recipe);
        const own = {
          tls: { certificates: [{ certFile: cert, keyFile: key }] },
          http: {
            routers: { own: { rule: "Host(`sign-in.localhost`)", service: "own", tls: {} } },
            services: { own: { loadBalancer: { servers: [{ url: `http://127.0.0.1:${product.env.PORT}` }] } } },
          },
        };
        writeInto(folder, "sites/own.yml", JSON.stringify(own));
        return [
          fileOf("traefik"),
          `--entrypoints.web.address=127.0.0.1:${port}`,
          `--providers.file.directory=${folder}/sites`,
          "--global.checknewversion=false",
          "--log.level=WARN",
          "--log.nocolor",
        ];
      }),
  },
};

for (const [kind, { start }] of Object.entries(PROXIES))
  test(`puts 2FA in front of an app on another domain through ${kind}, on the printed recipe`, async ({ visit }) => {
    test.skip(...without(kind, "openssl"));
    const port = publicPort();
    const [baseURL, wiki] = ["sign-in", kind].map((name) => `https://${name}.localhost:${port}`);

    const browse = (options = {}) => visit({ product, baseURL, ignoreHTTPSErrors: true, ...options });
    const user = await (await browse()).exists({ name: "Zoë 李", username: `zoe-${kind}`, operator: true });
    const team = await seedTeam(product, { owner: user });
    const { id: client_id } = await registerApp(product, {
      name: "Wiki",
      proxyOrigin: wiki,
      teamSlugs: [team.slug],
      publicPaths: ["/open"],
      personalTokens: true,
    });
    mkdirSync(test.info().outputPath(), { recursive: true });
    const { cert, key } = makeCertificates(test.info().outputPath(), ["sign-in.localhost", `${kind}.localhost`]);
    const flags = ["--upstream", await startUpstream(), "--certificate", cert, "--certificate-key", key];
    const sallyport = await breakable(product.url);
    flags.push("--sallyport", `127.0.0.1:${new URL(sallyport.url).port}`);
    const { stdout: recipe } = await product.command(["apps", "recipe", client_id, kind, ...flags]);
    const proxy = await start({ port, recipe, product, cert, key });

    const { page } = user;
    const fetched = (path, init = {}, from = page) =>
      from.evaluate(
        async ([path, init]) => {
          const response = await fetch(path, init);
          return response.ok ? response.json() : response.status;
        },
        [path, init],
      );
    try {
      // Caddy makes its certificates after it has begun to listen.
      await expect(() => page.goto(`${wiki}/.sallyport/nothing`)).toPass();
      await expect(async () => expect((await page.goto(`${baseURL}/login`)).ok()).toBe(true)).toPass();
      const asked = `${wiki}/a%20b/%2F?q=1&r=%26+${"x".repeat(3000)}#part`;
      await page.goto(asked);
      await user.enterPassword();
      await user.sees("Signing in to Wiki");
      await user.submit({ code: user.code() }, "Verify");
      await expect(page).toHaveURL(asked);

      const identity = { "remote-user": `zoe-${kind}`, "remote-email": user.account.email, "remote-name": "Zoë 李" };
      const forged = {
        "Remote-User": "root",
        "Remote-Groups": "admins",
        Remote_Groups: "admins",
        REMOTE_USER: "root",
        "Remote.User": "root",
        Authorization: "Bearer its-own",
      };
      expect(await fetched("/form", { method: "POST", body: "sent", headers: forged })).toEqual({
        url: "/form",
        body: "sent",
        headers: { ...identity, authorization: "Bearer its-own" },
      });
      expect(await fetched("/upload", { method: "POST", body: "x".repeat(1_500_000) })).toBe(1_500_000);
      expect(await fetched("/own-401")).toBe(401);
      const socketOpens = () =>
        page.evaluate(
          () =>
            new Promise((resolve) =>
              Object.assign(new WebSocket("/socket"), { onopen: () => resolve(true), onerror: () => resolve(false) }),
            ),
        );
      expect(await socketOpens()).toBe(true);
      const cookies = await page.context().cookies(wiki);
      const Cookie = cookies.map(({ name, value }) => `${name}=${value}`).join("; ");
      expect(await askRaw(wiki, { Cookie, Connection: "Upgrade", Upgrade: "h2c" })).toEqual(identity);
      expect(
        String(await askRaw(wiki, { Cookie, Connection: "Upgrade", Upgrade: ["h2c", "websocket"] })),
      ).not.toContain("h2c");
      expect(await askRaw(wiki, { Cookie, Connection: "Remote-User, Remote-Name" })).toEqual(identity);
      expect(await askRaw(wiki, { Cookie: `${Cookie}; siblings=${"x".repeat(32_000)}` })).toEqual(identity);
      const names = cookies.map(({ name }) => name);
      expect(names.filter((name) => !/^__Host-sallyport\.(app|asked)\./.test(name))).toEqual([]);

      await triesWithoutBrowser(wiki, forged, await personalToken(user, client_id), identity);

      await page.context().clearCookies({ domain: `${kind}.localhost` });
      // The rule is the same behind each, and lib/protocols/proxy/proxy.test.ts races it too.
      const tabs = await Promise.all(Array.from({ length: kind === "nginx" ? 20 : 2 }, () => page.context().newPage()));
      await Promise.all(tabs.map((tab, index) => tab.goto(`${wiki}/tab/${index}`)));
      expect(tabs.map((tab) => tab.url())).toEqual(tabs.map((_, index) => `${wiki}/tab/${index}`));
      await Promise.all(tabs.slice(1).map((tab) => tab.close()));

      const [other] = tabs;
      await other.goto(`${baseURL}/settings/security/history`);
      await expect(other.getByText("Signed in to an app")).toHaveCount(1);
      await other.goto(`${baseURL}/admin/apps/${client_id}?recipe=${kind}`);
      await (kind === "nginx" ? look : fits)(other, `admin-app-${kind}`);
      await other.goto(`${baseURL}/dashboard`);
      await other.getByRole("link", { name: /^Wiki/ }).click();
      await other.goto(`${wiki}/.sallyport/sign-out`);
      await other.getByRole("button", { name: "Sign out" }).click();
      await expect(other).toHaveURL(/signed-out/);
      expect([await fetched("/"), await fetched("/", { method: "POST", body: "x", headers: forged })]).toEqual([
        401, 401,
      ]);

      const headers = { Authorization: `Bearer ${await seedKey(product, team, { allowlist: "127.0.0.1" })}` };
      expect(Object.keys((await fetched("/", { headers })).headers).sort()).toEqual(["remote-name", "remote-user"]);
      const far = { Authorization: `Bearer ${await seedKey(product, team, { allowlist: "192.0.2.1" })}` };
      expect(await fetched("/", { headers: far })).toBe(403);

      const plain = await browse({ as: user, javaScriptEnabled: false });
      await plain.page.goto(`${wiki}/plain?a=1`);
      await plain.signIn();
      await expect(plain.page).toHaveURL(`${wiki}/plain?a=1`);
      await plain.page.goto(`${wiki}/editor`);
      await plain.update("Session", `"expiresAt" = '2000-01-01'`);
      await plain.page.getByRole("button", { name: "Save" }).click();
      await plain.sees("Your form was not sent");
      await plain.signIn();
      await expect(plain.page).toHaveURL(`${wiki}/editor`);
      if (kind === "traefik")
        expect(
          proxy
            .said()
            .split("\n")
            .filter(
              (line) => line.includes(client_id.slice(0, 8)) && !/exceeded allowed 16|Maximum size 1 /.test(line),
            ),
        ).toEqual([]);
      sallyport.cut();
      expect(await askRaw(wiki, { Cookie })).toBeGreaterThanOrEqual(500);
    } finally {
      await proxy.stop();
    }
  });

test("runs the main job behind nginx with TLS, set up as the deployment page says, and holds to an allowlist there", async ({
  visit,
  absent,
}) => {
  test.skip(...without("nginx", "openssl"));
  test.skip(process.platform !== "linux", "needs Linux, for its further loopback addresses");
  const [port, url] = [publicPort(), product.env.APP_URL];
  const nginx = await startNginx(port, (folder) => {
    const { cert, key } = makeCertificates(folder);
    const documented = /```nginx\n(.*?)```/s.exec(readFileSync("docs/deployment.md", "utf8"))[1];
    return documented
      .replace("listen 443", `listen 127.0.0.1:${port}`)
      .replace("/etc/ssl/sallyport/fullchain.pem", cert)
      .replace("/etc/ssl/sallyport/privkey.pem", key)
      .replace(":3000", `:${product.env.PORT}`);
  });
  try {
    const user = await (await (await visit({ product, baseURL: url, ignoreHTTPSErrors: true })).enrol()).signIn();
    await user.isOn("Home");
    expect((await user.page.context().cookies()).map(({ name }) => name)).toContain("__Host-sallyport.session-token");
    expect(await (await user.page.goto("/oidc/.well-known/openid-configuration")).json()).toMatchObject({
      token_endpoint: `${url}/oidc/token`,
    });

    const key = await seedKey(product, await seedTeam(product, { owner: await absent({ product }) }), {
      allowlist: "127.0.0.2",
    });
    const headers = { Authorization: `Bearer ${key}`, "X-Forwarded-For": "127.0.0.2" };
    const statusFrom = (localAddress, { get }, to) =>
      new Promise((resolve) =>
        get(
          {
            host: "127.0.0.1",
            port: to,
            path: "/api/v1/me",
            localAddress,
            headers,
            agent: false,
            rejectUnauthorized: false,
          },
          (response) => resolve(response.resume().statusCode),
        ),
      );
    expect([
      await statusFrom("127.0.0.2", https, port),
      await statusFrom("127.0.0.3", https, port),
      await statusFrom("127.0.0.3", http, product.env.PORT),
    ]).toEqual([200, 403, 403]);
  } finally {
    await nginx.stop();
  }
});

test("behind an https proxy: secure cookies, links from APP_URL, and the client's address even on a relayed action", async ({
  unseen,
}) => {
  const [{ last }] = await product.sql('SELECT coalesce(max(id), 0) AS last FROM "Attempt"');
  const user = await unseen({ product });
  const { request } = user.page;
  const proxied = {
    Origin: product.env.APP_URL,
    "X-Forwarded-For": "192.0.2.1, 198.51.100.9",
    "X-Forwarded-Proto": "https",
  };

  await callAction(request, actionNamed("sendSignUpLink"), { email: user.account.email }, proxied);
  const { link } = await user.mail(/Finish creating/);
  expect(link.split("=")[0]).toBe(`${product.env.APP_URL}/signup/finish?token`);
  const fields = { token: new URL(link).searchParams.get("token"), password: user.account.password };
  const created = await callAction(request, actionNamed("createAccount"), fields, proxied);
  expect(created.redirect).toBe("/dashboard");
  // The page comes with the answer only while Next heeds __NEXT_PRIVATE_ORIGIN, and fetches it from this very process.
  expect(created.body).toContain("Signed in as");

  const cookies = await user.page.context().cookies();
  expect(cookies.map(({ name }) => name)).toContain("__Host-sallyport.session-token");
  for (const cookie of cookies) expect(cookie).toMatchObject({ secure: true, httpOnly: true, sameSite: "Lax" });
  expect((await request.get("/signup")).headers()["strict-transport-security"]).toContain("max-age");

  // Next relays this one to itself. It must not arrive as a request from loopback.
  await callAction(
    request,
    { ...actionNamed("signIn"), path: "/signup" },
    { email: "a@example.test", password: "x" },
    { "X-Forwarded-For": "unknown" },
  );
  expect(await product.sql('SELECT address FROM "Attempt" WHERE id > $1 ORDER BY id', [last])).toEqual([
    { address: "198.51.100.9" },
    { address: null },
  ]);
});
