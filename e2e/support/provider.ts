import { freePort } from "@/fixture/port";
import { productOfFile } from "./fixtures";
import { registerApp } from "./relying-party";
import { seedTeam } from "./teams";

/**
 * A file's product whose outside provider, "Staff ID", is the worker's product. It has another host name, so that the
 * two share no cookies. The provider names the members of `teamAtProvider` as the group "sales".
 */
export function productBehindProvider(settings: Record<string, string>) {
  const product = productOfFile(async (_, provider) => {
    const PORT = `${await freePort()}`;
    const APP_URL = (product.url = `http://127.0.0.1:${PORT}`);
    product.teamAtProvider = await seedTeam(provider, {});
    const { id, secret } = await registerApp(provider, {
      redirectUris: [`${APP_URL}/api/auth/callback/oidc`],
      groups: [`sales=${product.teamAtProvider.slug}`],
    });
    return { PORT, APP_URL, ...outsideProvider(provider.url, id, secret), ...settings };
  });
  return product;
}

export function outsideProvider(url: string, id: string, secret: string) {
  return { AUTH_OIDC_ISSUER: `${url}/oidc`, AUTH_OIDC_ID: id, AUTH_OIDC_SECRET: secret, AUTH_OIDC_NAME: "Staff ID" };
}
