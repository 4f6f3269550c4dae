import { compactVerify, createLocalJWKSet, decodeJwt, decodeProtectedHeader, errors } from "jose";
import { z } from "zod";

interface OtherKeys {
  /** OpenID Connect lets a provider sign with the client's secret in place of a key that it publishes. */
  sharedSecret?: string;
  /** Microsoft publishes the key of an app that has its own only when asked with that app's id. */
  microsoftAppId?: string;
}

const discovery = z.object({ jwks_uri: z.string() });
const keySet = z.object({ keys: z.array(z.looseObject({ kty: z.string() })) });

/**
 * Throws unless its issuer signed the ID token. next-auth must have checked that issuer first, since it is asked for
 * the keys. They are fetched each time, so that a key that is new or withdrawn counts at once.
 */
export async function checkSignature(
  send: typeof fetch,
  idToken: string,
  { sharedSecret, microsoftAppId }: OtherKeys,
): Promise<void> {
  if (sharedSecret && decodeProtectedHeader(idToken).alg?.startsWith("HS"))
    return void (await compactVerify(idToken, new TextEncoder().encode(sharedSecret)));

  const get = async (address: string): Promise<unknown> => (await send(address)).json();
  const checkAgainstKeysOf = async (address: string): Promise<void> => {
    const { jwks_uri } = discovery.parse(await get(address));
    await compactVerify(idToken, createLocalJWKSet(keySet.parse(await get(jwks_uri))));
  };
  const address = `${decodeJwt(idToken).iss?.replace(/\/$/, "")}/.well-known/openid-configuration`;
  try {
    await checkAgainstKeysOf(address);
  } catch (error) {
    if (!microsoftAppId || !(error instanceof errors.JWKSNoMatchingKey)) throw error;
    await checkAgainstKeysOf(`${address}?${new URLSearchParams({ appid: microsoftAppId })}`);
  }
}
