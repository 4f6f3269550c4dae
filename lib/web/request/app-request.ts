import type { Context } from "@/lib/platform/context";
import { routes, splitQuery } from "@/lib/platform/routes";
import type { OpenRequest } from "@/lib/protocols/protocol";
import { openRequest } from "@/lib/protocols/protocols";
import type { OpenInvitation } from "@/lib/teams/invitations/open";
import { invitationBehind } from "@/lib/teams/invitations/open";
import { requestContext, requestedNext } from "./request";

/** The request of the app that the user is on their way to, if they are. */
export async function destinationRequest(): Promise<OpenRequest | undefined> {
  const uid = /^\/sso\/([\w-]+)(\?|$)/.exec((await requestedNext()) ?? "")?.[1];
  return uid ? openRequest(await requestContext(), uid).catch(() => undefined) : undefined;
}

export async function destinationApp(): Promise<string | undefined> {
  return (await destinationRequest())?.app.name;
}

/** The open invitation whose page this path is, if it is one. */
export async function invitationAt(
  ctx: Context,
  path: string | undefined,
): Promise<(OpenInvitation & { token: string }) | undefined> {
  const { pathname, query } = splitQuery(path ?? "");
  const token = pathname === routes.invitation && query.get("token");
  const invitation = token ? await invitationBehind(ctx, token) : undefined;
  return token && invitation ? { ...invitation, token } : undefined;
}
