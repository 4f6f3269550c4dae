import type { Instrumentation } from "next";
// By relative path, since Turbopack also builds this file into the example app, which has no "@/".
import { stampHeaders } from "./lib/platform/http/stamp-headers";
import { sharedPlatform } from "./lib/platform/platform";

/** Ties the reference on the error page to the request's id. */
export const onRequestError: Instrumentation.onRequestError = (err, { headers }, { routePath }) => {
  const { digest } = err as { digest?: string };
  sharedPlatform().log.error(
    { err, digest, requestId: headers[stampHeaders.requestId], route: routePath },
    "request failed",
  );
};
