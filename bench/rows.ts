import { newToken } from "@/lib/platform/keys/tokens";
import { withQuery } from "@/lib/platform/routes";
import { decodeProtectedHeader } from "jose";
import { createHash } from "node:crypto";
import type { Browser } from "./browser";
import { checked, NAVIGATION, newBrowser } from "./browser";
import type { Contestant, Operation } from "./measure";
import { runAll } from "./measure";
import type { Side } from "./side";
import { REDIRECT_URI } from "./side";

export function signingIn(side: Side, label: string = side.name): Contestant {
  return {
    label,
    server: side.server,
    prepare: async (count) => Array.from({ length: count }, () => () => signedInBrowser(side)),
  };
}

export function enteringCode(side: Side, label: string = side.name): Contestant {
  async function prepare(count: number): Promise<Operation[]> {
    const people = Array.from({ length: count }, () => ({
      browser: newBrowser(side.server.port),
      email: side.nextUser(),
    }));
    await runAll(
      people.map(
        ({ browser, email }) =>
          () =>
            side.enterPassword(browser, email),
      ),
      2,
    );
    return people.map(
      ({ browser, email }) =>
        () =>
          side.enterCode(browser, email),
    );
  }
  return { label, server: side.server, prepare };
}

/** Whole page loads. */
export function loading(side: Side, page: string, label: string = side.name): Promise<Contestant> {
  return bySignedInUsers(
    side,
    label,
    async (browser, email) => async () => checked(await browser(page, NAVIGATION), email),
  );
}

export function checkingForProxy(side: Side): Promise<Contestant> {
  return bySignedInUsers(side, side.name, side.proxyCheck);
}

/** The authorization request with PKCE, the code exchange and userinfo. */
export async function signingInToApp(side: Side): Promise<Contestant> {
  const { id, secret, paths } = await side.registerApp();
  const app = newBrowser(side.server.port);
  const verifier = newToken();
  const request = withQuery(paths.authorize, {
    client_id: id,
    redirect_uri: REDIRECT_URI,
    response_type: "code",
    scope: "openid email profile",
    state: "state",
    code_challenge: createHash("sha256").update(verifier).digest("base64url"),
    code_challenge_method: "S256",
  });
  const asApp = {
    Authorization: `Basic ${btoa(`${id}:${secret}`)}`,
    "Content-Type": "application/x-www-form-urlencoded",
  };

  return bySignedInUsers(side, side.name, async (browser, email) => async () => {
    const { headers } = await browser(request, NAVIGATION);
    const code = new URLSearchParams(headers.location?.split("?")[1]).get("code") ?? "";
    const body = String(
      new URLSearchParams({
        grant_type: "authorization_code",
        code,
        redirect_uri: REDIRECT_URI,
        code_verifier: verifier,
      }),
    );
    const tokens: { access_token: string; id_token: string } = JSON.parse(
      checked(await app(paths.token, { headers: asApp, body, from: "a server" }), "id_token").text,
    );
    if (decodeProtectedHeader(tokens.id_token).alg !== "RS256")
      throw new Error("The ID token is not signed with RS256.");
    checked(await app(paths.userinfo, { headers: { Authorization: `Bearer ${tokens.access_token}` } }), email);
  });
}

/** Sixteen of them take turns. */
export async function bySignedInUsers(
  side: Side,
  label: string,
  operationOf: (browser: Browser, email: string) => Promise<Operation>,
): Promise<Contestant> {
  const people = await Promise.all(Array.from({ length: 16 }, () => signedInBrowser(side)));
  const operations = await Promise.all(people.map(({ browser, email }) => operationOf(browser, email)));
  return {
    label,
    server: side.server,
    prepare: async (count) => Array.from({ length: Math.ceil(count / operations.length) }, () => operations).flat(),
  };
}

export interface SignedInBrowser {
  browser: Browser;
  email: string;
}

export async function signedInBrowser(side: Side): Promise<SignedInBrowser> {
  const [browser, email] = [newBrowser(side.server.port), side.nextUser()];
  await side.enterPassword(browser, email);
  await side.enterCode(browser, email);
  return { browser, email };
}
