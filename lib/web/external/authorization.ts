import type { ExternalIdentity } from "@/lib/accounts/identities";
import { externalIdentity, identitiesOf } from "@/lib/accounts/identities";
import { cookieSpec, openAs, sealAs } from "@/lib/accounts/sessions/cookie";
import { isWebAddress } from "@/lib/apps/addresses";
import { EXTERNAL_PROVIDERS, providerName, providerOn } from "@/lib/platform/config/external-providers";
import type { Context } from "@/lib/platform/context";
import { hashToken, newToken } from "@/lib/platform/keys/tokens";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { askingFor } from "@/lib/sign-in/external/claims";
import type { FormState } from "@/lib/web/forms/forms";
import { explain } from "@/lib/web/forms/forms";
import { destinationRequest } from "@/lib/web/request/app-request";
import { forget } from "@/lib/web/request/cookies";
import { withParameters } from "@/lib/web/request/destination";
import { currentSession, onward, requestedNext, requestUrl } from "@/lib/web/request/request";
import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { z } from "zod";
import { CHECK_COOKIES, clientOf } from "./client";

/** As long as next-auth's own cookies last. */
const REQUEST_SECONDS = 15 * 60;

/** Each tab's request has cookies of its own, of about 2 kB in all. */
const MOST_OPEN = 5;

/** A request that the browser carries to a provider, and what it is for. */
const authorization = z.object({
  provider: z.enum(EXTERNAL_PROVIDERS),
  purpose: z.enum(["sign-in", "link", "step-up", "recovery-reauth"]),
  /** For a reauthentication token: whose identity it must be. */
  userId: z.string().optional(),
  /** The page that it began on. */
  from: z.string(),
  askedAt: z.number(),
  /** Names its cookies. */
  slot: z.string(),
  /** Of the `state` that the provider sends back. */
  stateHash: z.string(),
});
export type AuthorizationRequest = z.infer<typeof authorization>;

/** The end of an action that sends the browser to a provider. */
export async function leaveFor(
  ctx: Context,
  chosen: string,
  { purpose, userId }: Pick<AuthorizationRequest, "purpose" | "userId">,
): Promise<FormState> {
  const provider = providerOn(ctx.config, chosen);
  if (!provider) return explain(refused("provider-off"));
  const fresh = userId !== undefined || (await destinationRequest())?.freshness?.maxAgeSeconds !== undefined;
  const hint = userId && (await identitiesOf(ctx, userId)).find((identity) => identity.provider === provider)?.email;
  const asking = {
    ...askingFor(provider, fresh ? "fresh" : purpose === "link" ? "choice" : "anyone"),
    ...(hint && { login_hint: hint }),
  };

  for (const old of (await openRequests()).slice(MOST_OPEN - 1)) await forgetRequest(old);
  const slot = newToken().slice(0, 8);
  const { signIn, result } = clientOf(ctx, provider, slot);
  const address: string = await signIn(provider, { redirect: false, redirectTo: routes.home }, asking).catch(() => "");
  if (result.trouble || !isWebAddress(address))
    return explain(refused(result.trouble ?? "provider-failed", { item: providerName(ctx.config, provider) }));

  const from = withParameters((await requestUrl()).path, {
    notice: undefined,
    provider: undefined,
    next: await requestedNext(),
  });
  const stateHash = hashToken(new URL(address).searchParams.get("state") ?? "");
  const request: AuthorizationRequest = {
    provider,
    purpose,
    userId,
    from,
    askedAt: ctx.clock().getTime(),
    slot,
    stateHash,
  };
  await keep("authorization", request, REQUEST_SECONDS, slot);
  redirect(await onward(routes.toProvider, { provider, to: sealAs("address", address, REQUEST_SECONDS) }));
}

/** Newest first. */
async function openRequests(): Promise<AuthorizationRequest[]> {
  const prefix = cookieSpec("authorization", "").name;
  return (await cookies())
    .getAll()
    .flatMap(({ name, value }) => (name.startsWith(prefix) && openAs("authorization", authorization, value)) || [])
    .sort((a, b) => b.askedAt - a.askedAt);
}

/** Gives the request once, and clears what next-auth kept for it. An answer that fits none fails the newest, whose page can say so. */
export async function takeAuthorizationRequest(state: string | null): Promise<AuthorizationRequest | undefined> {
  const open = await openRequests();
  const answered = open.find(({ stateHash }) => stateHash === hashToken(state ?? ""));
  if (answered) await forgetRequest(answered);
  return answered ?? open[0];
}

async function forgetRequest({ slot }: AuthorizationRequest): Promise<void> {
  for (const name of ["authorization", ...Object.values(CHECK_COOKIES)] as const) await forget(name, slot);
}

const unlinked = externalIdentity.extend({ userId: z.string().optional() });

/** An identity that is linked to no account waits in the browser while its holder proves one. Brought in a session, it is for that user alone. */
export async function keepUnlinkedIdentity({ config }: Context, who: ExternalIdentity): Promise<void> {
  const session = await currentSession();
  const userId = session?.standing === "full" ? session.user.id : undefined;
  return keep("identity", { ...who, userId }, Math.ceil(config.LINK_MINUTES * 60));
}

export async function unlinkedIdentity({ config }: Context): Promise<ExternalIdentity | undefined> {
  const who = openAs("identity", unlinked, (await cookies()).get(cookieSpec("identity").name)?.value);
  if (who?.userId && who.userId !== (await currentSession())?.user.id) return undefined;
  return providerOn(config, who?.provider) && who;
}

async function keep(kind: "authorization" | "identity", value: object, maxAge: number, slot?: string): Promise<void> {
  const { name, options } = cookieSpec(kind, slot);
  (await cookies()).set(name, sealAs(kind, value, maxAge), { ...options, maxAge });
}
