import type { Attributes } from "@/lib/apps/access";
import type { Context } from "@/lib/platform/context";
import type { ClientApp } from "@/lib/protocols/client-app";
import type { SsoProblem } from "@/lib/protocols/protocol";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import type { Caller } from "@/lib/teams/service-accounts/authenticate";
import { AsyncLocalStorage } from "node:async_hooks";
import { errors } from "oidc-provider";

/** What the provider's hooks know about the request in hand. The library gives its storage adapter no arguments for this. */
export interface OidcRequest {
  ctx: Context;
  /** The browser's Sallyport session, looked up only at the endpoints that browsers visit. */
  session(): Promise<CurrentSession | undefined>;
  /** Shows one of our own pages in place of the provider's answer. */
  showProblem(reason: SsoProblem): Promise<void>;
  /** Has our pages follow the app's `ui_locales` until the user is back on the way to it. */
  keepLanguage(locales: unknown): void;
  /** Set once the request has named a registered app. */
  app?: ClientApp;
  likelyApp?: ClientApp;
  /** The last error that the library answered with. */
  error?: errors.OIDCProviderError;
  /** Set once an authorization request has passed the access rule. */
  admitted?: Admitted;
  /** Set once a token's grant has passed it. */
  attributes?: Attributes;
  /** Set once a service account has presented a good key. */
  caller?: Caller;
}

export interface Admitted {
  app: ClientApp;
  session: CurrentSession;
}

export const requests = new AsyncLocalStorage<OidcRequest>();

export function currentRequest(): OidcRequest {
  const current = requests.getStore();
  if (!current) throw new Error("The OpenID provider was called outside a request.");
  return current;
}
