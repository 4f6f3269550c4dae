import { openRequest } from "@/lib/apps/oidc/records";
import { requestContext, requestedNext } from "./request";

/** The name of the app that the user is on their way to, if they are. */
export async function destinationApp(): Promise<string | undefined> {
  const uid = /^\/sso\/([\w-]+)$/.exec((await requestedNext()) ?? "")?.[1];
  const request = uid ? await openRequest(await requestContext(), uid).catch(() => undefined) : undefined;
  return request?.app.name;
}
