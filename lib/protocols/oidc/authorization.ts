import type { Authentication } from "@/lib/accounts/authentication";
import { type Freshness } from "@/lib/apps/access";
import { accessTo } from "@/lib/apps/access-facts";
import { factors } from "@/lib/factors/kinds";
import { SECOND } from "@/lib/platform/clock";
import { secondFactorOf } from "@/lib/platform/methods";
import { errors, interactionPolicy, type KoaContextWithOIDC, type Provider } from "oidc-provider";
import { sidOf } from "./logout";
import { type Admitted, currentRequest } from "./request";

const { Check, Prompt } = interactionPolicy;

/**
 * There is one session authority. The provider's session is made anew from ours for each request, and its own
 * cookie is never read, so nothing of it can outlive a sign-out.
 */
export function sessionFromOurs(provider: Provider): void {
  provider.Session.get = async () => {
    const ours = await currentRequest().session();
    // The library compares uids to see that a request ends in the session where it began. Here the user may change.
    const session = Object.assign(new provider.Session(), { uid: "sallyport" });
    if (ours?.standing === "full")
      session.loginAccount({
        accountId: ours.user.id,
        loginTs: Math.floor(ours.provedAt.getTime() / SECOND),
        amr: amrOf(ours),
      });
    return session;
  };
}

/** Registered apps need no consent, so a request that passes the access rule gets its grant here. */
export async function grantIfAdmitted({
  oidc,
}: KoaContextWithOIDC): Promise<InstanceType<Provider["Grant"]> | undefined> {
  const current = currentRequest();
  const { app } = current;
  // The choice is made on our own page, from which the request comes back as an interaction.
  if (oidc.prompts.has("select_account") && !oidc.entities.Interaction) return undefined;
  const session = await current.session();
  const access = app && (await accessTo(current.ctx, app, session, { freshness: freshnessOf(oidc) }));
  if (access && !access.ok && access.code === "not-in-team" && oidc.prompts.has("none"))
    throw new errors.AccessDenied("the user is in none of the app's teams");
  if (!app || !session || !access?.ok) return undefined;

  const hinted = hintedUser(oidc);
  if (hinted && hinted !== session.user.id) throw new errors.LoginRequired("another user is signed in");
  const resources = Object.keys(oidc.resourceServers ?? {});
  const grant = await makeGrant(oidc.provider, { app, session }, [...oidc.requestParamScopes], resources);
  oidc.session?.sidFor(app.id, sidOf(app, session));
  return grant;
}

/** An API gets no scope of its own: nobody has agreed to one, and it might believe it. */
export async function makeGrant(
  provider: Provider,
  admitted: Admitted,
  asked: string[],
  resources: string[],
): Promise<InstanceType<Provider["Grant"]>> {
  const { app, session } = (currentRequest().admitted = admitted);
  const grant = new provider.Grant({ accountId: session.user.id, clientId: app.id });
  const offered = [...CLAIM_SCOPES, ...(app.offline ? ["offline_access"] : [])];
  const scope = asked.filter((each) => offered.includes(each)).join(" ");
  grant.addOIDCScope(scope);
  for (const resource of resources) grant.addResourceScope(resource, scope);
  await grant.save();
  return grant;
}

export const CLAIM_SCOPES = ["openid", "email", "profile", "teams", "groups"];

/** One question in place of the library's many: was the request admitted? If not, the user is sent to our pages. */
export function admissionPolicy(): interactionPolicy.Prompt[] {
  const login = new Prompt({ name: "login", requestable: true }, ({ oidc }) => ({
    ...freshnessOf(oidc),
    hinted: hintedUser(oidc),
  }));
  const prompts = [login, ...["consent", "select_account"].map((name) => new Prompt({ name, requestable: true }))];
  for (const prompt of prompts) prompt.checks.clear();
  login.checks.add(
    new Check("not_admitted", "the user must sign in", "login_required", () => !currentRequest().admitted),
  );
  return prompts;
}

/** The library reads `id_token_hint` only on the first pass, so it is carried along with the open request. */
function hintedUser({ entities }: KoaContextWithOIDC["oidc"]): unknown {
  return (
    (entities.IdTokenHint as { payload?: { sub?: string } } | undefined)?.payload?.sub ??
    entities.Interaction?.prompt.details.hinted
  );
}

function freshnessOf({ entities, params, prompts }: KoaContextWithOIDC["oidc"]): Freshness {
  const askedAt = Number(entities.Interaction?.prompt.details.askedAt ?? currentRequest().ctx.clock());
  if (prompts.has("login")) return { askedAt, maxAgeSeconds: 0 };
  return params?.max_age === undefined ? { askedAt } : { askedAt, maxAgeSeconds: Number(params.max_age) };
}

/** In the terms of RFC 8176. A passkey alone is "mfa" because it verified its user. */
export function amrOf(proved: Authentication): string[] {
  const factor = secondFactorOf(proved);
  return [...(proved.methods.includes("password") ? ["pwd"] : []), ...(factor ? [factors[factor].amr, "mfa"] : [])];
}
