import { routes, withQuery } from "@/lib/platform/routes";
import { radiusClient } from "@/test/radius";
import { deflateRawSync } from "node:zlib";
import { checked, NAVIGATION } from "./browser";
import type { Contestant } from "./measure";
import type { Ours } from "./ours";
import { bySignedInUsers } from "./rows";
import { PASSWORD } from "./side";

// What the peer can't do. Each is measured beside the row of our own that is most like it.

const REQUEST = `<AuthnRequest xmlns="urn:oasis:names:tc:SAML:2.0:protocol" ID="_1" Version="2.0" IssueInstant="2030-01-01T00:00:00Z">
  <Issuer xmlns="urn:oasis:names:tc:SAML:2.0:assertion">urn:bench</Issuer></AuthnRequest>`;

/** An unsigned request by redirect, and the page with the response and both its signatures. */
export async function signingInBySaml(ours: Ours, label: string): Promise<Contestant> {
  await ours.register({ samlEntityId: "urn:bench", samlAcs: ["https://app.example.test/acs"] });
  const address = withQuery(routes.saml("sso"), {
    SAMLRequest: deflateRawSync(REQUEST).toString("base64"),
    RelayState: "state",
  });
  return bySignedInUsers(ours, label, async (browser, email) => async () => {
    const [, response = ""] =
      /name="SAMLResponse" value="(.*?)"/.exec(checked(await browser(address, NAVIGATION), "SAMLResponse").text) ?? [];
    if (!atob(response).includes(email)) throw new Error("The response has no assertion.");
  });
}

/** The password, the challenge and the code. */
export async function signingInByRadius(ours: Ours, label: string): Promise<Contestant> {
  const { secret = "" } = await ours.register({ radiusAddresses: ["127.0.0.1"] });
  async function signIn(): Promise<void> {
    const [client, email] = [await radiusClient(Number(ours.env.RADIUS_PORT), secret), ours.nextUser()];
    const { state } = await client.ask(email, PASSWORD);
    const { code } = await client.ask(email, ours.code(), state);
    client.close();
    if (code !== "Accept") throw new Error(`RADIUS gave a ${code}.`);
  }
  return { label, server: ours.server, prepare: async (count) => Array.from({ length: count }, () => signIn) };
}
