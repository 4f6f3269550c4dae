import { sharedPlatform } from "@/lib/platform/platform";
import { stampHeaders } from "@/lib/web/request-stamp";
import type { Instrumentation } from "next";

/** Ties the reference on the error page to the request's id. */
export const onRequestError: Instrumentation.onRequestError = (err, { headers }, { routePath }) => {
  const { digest } = err as { digest?: string };
  sharedPlatform().log.error(
    { err, digest, requestId: headers[stampHeaders.requestId], route: routePath },
    "request failed",
  );
};
