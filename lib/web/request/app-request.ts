import type { OpenRequest } from "@/lib/protocols/protocol";
import { openRequest } from "@/lib/protocols/protocols";
import { requestContext, requestedNext } from "./request";

/** The request of the app that the user is on their way to, if they are. */
export async function destinationRequest(): Promise<OpenRequest | undefined> {
  const uid = /^\/sso\/([\w-]+)(\?|$)/.exec((await requestedNext()) ?? "")?.[1];
  return uid ? openRequest(await requestContext(), uid).catch(() => undefined) : undefined;
}

export async function destinationApp(): Promise<string | undefined> {
  return (await destinationRequest())?.app.name;
}
