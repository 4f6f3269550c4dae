import { EXTERNAL_PROVIDERS, providerOn } from "@/lib/platform/config/external-providers";
import type { Context } from "@/lib/platform/context";
import { routes, withQuery } from "@/lib/platform/routes";
import { identityFromClaims } from "@/lib/sign-in/external/claims";
import { reauthenticate } from "@/lib/sign-in/external/reauthenticate";
import { AFTER_A_PROVIDER, concludeFor } from "@/lib/web/forms/arrival";
import { nextOf, safePath, withParameters } from "@/lib/web/request/destination";
import { admitAddress, requestContext } from "@/lib/web/request/request";
import { signInWith } from "@/lib/web/session/auth";
import { orUnavailable, redirectOnward } from "@/lib/web/session/session-guards";
import type { RefusalCode } from "@/lib/web/wording";
import { redirect } from "next/navigation";
import type { NextRequest } from "next/server";
import type { AuthorizationRequest } from "./authorization";
import { keepUnlinkedIdentity, takeAuthorizationRequest } from "./authorization";
import { clientOf } from "./client";

/** Where a provider sends the browser back to. Undefined for any other address of next-auth's. */
export async function returnFromProvider(request: NextRequest): Promise<undefined> {
  const provider = EXTERNAL_PROVIDERS.find((id) => routes.providerCallback(id) === request.nextUrl.pathname);
  if (!provider) return undefined;
  const [ctx, authorization] = [await requestContext(), await takeAuthorizationRequest()];
  const failure =
    authorization?.provider === provider && providerOn(ctx.config, provider)
      ? await orUnavailable(arrive(ctx, request, authorization))
      : "provider-expired";
  const notice = AFTER_A_PROVIDER.find((code) => code === failure) ?? "provider-busy";
  redirect(withParameters(safePath(authorization?.from) ?? routes.login, { notice, provider }));
}

/** Sends the browser on, or gives the reason why not. */
async function arrive(
  ctx: Context,
  request: NextRequest,
  { provider, purpose, userId, from, askedAt }: AuthorizationRequest,
): Promise<RefusalCode> {
  if (!(await admitAddress(ctx)).ok) return "flood";
  const { handlers, result } = clientOf(ctx, provider);
  await handlers.GET(request);
  const said = request.nextUrl.searchParams.get("error");
  if (said === "access_denied") return "provider-declined";
  if (said === "server_error" || said === "temporarily_unavailable") return "provider-down";
  if (!result.claims) return result.trouble ?? "provider-failed";
  const read = identityFromClaims(ctx.config, provider, result.claims, askedAt);
  if (!read.ok) return read.code;

  const [{ who }, next] = [read, nextOf(from)];
  if (purpose === "sign-in") {
    const outcome = await signInWith("outsider", {}, { externalIdentity: who });
    if (outcome.ok) await redirectOnward(next);
    else if (outcome.code !== "identity-unknown") return outcome.code;
  }
  if (purpose === "sign-in" || purpose === "link") {
    await keepUnlinkedIdentity(ctx, who);
    redirect(withQuery(purpose === "link" ? routes.linkIdentity : routes.newIdentity, { next: pastLinking(next) }));
  }

  const vouched = await reauthenticate(ctx, who, { userId: userId ?? "", purpose, next });
  if (!vouched.ok) return vouched.code;
  if (!vouched.reauth) await concludeFor(vouched, "mailed", routes.checkEmail, from);
  redirect(withParameters(from, { [purpose === "step-up" ? "token" : "reauth"]: vouched.reauth }));
}

/** Someone who was on their way to link one identity, and has brought another, is to be asked once. */
function pastLinking(next: string | undefined): string | undefined {
  return next?.startsWith(routes.linkIdentity) ? nextOf(next) : next;
}
