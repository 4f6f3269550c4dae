import type { ExternalIdentity } from "@/lib/accounts/identities";
import { externalIdentity, identitiesOf } from "@/lib/accounts/identities";
import { cookieSpec, openAs, sealAs } from "@/lib/accounts/sessions/cookie";
import { isWebAddress } from "@/lib/apps/addresses";
import { EXTERNAL_PROVIDERS, providerName, providerOn } from "@/lib/platform/config/external-providers";
import type { Context } from "@/lib/platform/context";
import { refused } from "@/lib/platform/outcome";
import { routes, withQuery } from "@/lib/platform/routes";
import { askingFor } from "@/lib/sign-in/external/claims";
import type { FormState } from "@/lib/web/forms/forms";
import { explain } from "@/lib/web/forms/forms";
import { destinationRequest } from "@/lib/web/request/app-request";
import { withParameters } from "@/lib/web/request/destination";
import { requestUrl } from "@/lib/web/request/request";
import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { z } from "zod";
import { CHECK_COOKIES, clientOf } from "./client";

/** As long as next-auth's own cookies last. */
const REQUEST_SECONDS = 15 * 60;

/** A request that the browser carries to a provider, and what it is for. */
const authorization = z.object({
  provider: z.enum(EXTERNAL_PROVIDERS),
  purpose: z.enum(["sign-in", "link", "step-up", "recovery-reauth"]),
  /** For a reauthentication token: whose identity it must be. */
  userId: z.string().optional(),
  /** The page that it began on. */
  from: z.string(),
  askedAt: z.number(),
});
export type AuthorizationRequest = z.infer<typeof authorization>;

/** The end of an action that sends the browser to a provider. */
export async function leaveFor(
  ctx: Context,
  chosen: string,
  { purpose, userId, next }: Pick<AuthorizationRequest, "purpose" | "userId"> & { next?: string },
): Promise<FormState> {
  const provider = providerOn(ctx.config, chosen);
  if (!provider) return explain(refused("provider-off"));
  const fresh = userId !== undefined || (await destinationRequest())?.freshness?.maxAgeSeconds !== undefined;
  const hint = userId && (await identitiesOf(ctx, userId)).find((identity) => identity.provider === provider)?.email;
  const asking = {
    ...askingFor(provider, fresh ? "fresh" : purpose === "link" ? "choice" : "anyone"),
    ...(hint && { login_hint: hint }),
  };

  const { signIn, result } = clientOf(ctx, provider);
  const address: string = await signIn(provider, { redirect: false, redirectTo: routes.home }, asking).catch(() => "");
  if (result.trouble || !isWebAddress(address))
    return explain(refused(result.trouble ?? "provider-failed", { item: providerName(ctx.config, provider) }));

  const from = withParameters((await requestUrl()).path, {
    notice: undefined,
    provider: undefined,
    ...(next && { next }),
  });
  await keep(
    "authorization",
    { provider, purpose, userId, from, askedAt: ctx.clock().getTime() } satisfies AuthorizationRequest,
    REQUEST_SECONDS,
  );
  redirect(withQuery(routes.toProvider, { provider, to: sealAs("address", address, REQUEST_SECONDS) }));
}

/** Gives the request once, and clears what next-auth kept for it. */
export async function takeAuthorizationRequest(): Promise<AuthorizationRequest | undefined> {
  const ended = await kept("authorization", authorization);
  for (const name of ["authorization", ...Object.values(CHECK_COOKIES)] as const) await forget(name);
  return ended;
}

/** An identity that is linked to no account waits in the browser while its holder proves one. */
export function keepUnlinkedIdentity({ config }: Context, who: ExternalIdentity): Promise<void> {
  return keep("identity", who, Math.ceil(config.LINK_MINUTES * 60));
}

export async function unlinkedIdentity({ config }: Context): Promise<ExternalIdentity | undefined> {
  const who = await kept("identity", externalIdentity);
  return providerOn(config, who?.provider) && who;
}

export async function forget(cookie: Parameters<typeof cookieSpec>[0]): Promise<void> {
  const { name, options } = cookieSpec(cookie);
  (await cookies()).set(name, "", { ...options, maxAge: 0 });
}

async function keep(kind: "authorization" | "identity", value: object, maxAge: number): Promise<void> {
  const { name, options } = cookieSpec(kind);
  (await cookies()).set(name, sealAs(kind, value, maxAge), { ...options, maxAge });
}

async function kept<Value>(kind: "authorization" | "identity", shape: z.ZodType<Value>): Promise<Value | undefined> {
  return openAs(kind, shape, (await cookies()).get(cookieSpec(kind).name)?.value);
}
