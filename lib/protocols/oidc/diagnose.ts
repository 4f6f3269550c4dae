import type { RefusalKind } from "@/lib/apps/refusals";
import type { App } from "@/lib/platform/generated/client";
import { type KoaContextWithOIDC, errors } from "oidc-provider";

type Diagnosis = [kind: RefusalKind, item?: string];

/** Sorts one of the library's errors by what the operator can do about it. Nothing for a `prompt=none` that found nobody or a device that waits, which are no faults. */
export function diagnoseRequest(
  { oidc, query, headers }: KoaContextWithOIDC,
  error: errors.OIDCProviderError,
  app: App | undefined,
): Diagnosis | undefined {
  const sent = (name: string): string => String(oidc.params?.[name] ?? query[name] ?? "");
  // The library's wording is all that tells these apart. diagnose.test.ts fails if an upgrade changes it.
  const said = `${error.error_description} ${error.error_detail ?? (error.cause as Error | undefined)?.message ?? ""}`;
  if (["login_required", "access_denied", "authorization_pending", "expired_token"].includes(error.error))
    return undefined;
  if (error.error === "invalid_target") return ["resource", sent("resource")];
  if (/device_code is not allowed/.test(said)) return ["device-flow"];
  if (error.error === "invalid_redirect_uri") return ["redirect-uri", sent("redirect_uri")];
  if (error.error === "unsupported_response_type") return ["response-type", sent("response_type")];
  if (/client not found/.test(said)) return ["unknown-app", sent("client_id")];
  if (/post_logout_redirect_uri not registered/.test(said)) return ["logout-uri", sent("post_logout_redirect_uri")];
  if (/requires PKCE/.test(said)) return ["pkce-missing"];
  if (/code_verifier/.test(said)) return ["pkce-verifier"];
  if (/code_challenge_method/.test(said)) return ["pkce-method"];
  if (/invalid secret/.test(said)) return ["secret"];
  if (/authentication mechanism does not match/.test(said)) return [app?.public ? "secret-unwanted" : "secret-missing"];
  if (/^origin .* not allowed/.test(said)) return ["origin", headers.origin];
  if (/redirect_uri mismatch/.test(said))
    return [
      "other",
      `the code was exchanged with another redirect URI than it was asked for with: ${sent("redirect_uri")}`,
    ];
  if (/grant not found|grant is expired|refresh token (not found|is expired)/.test(said)) return ["ended"];
  if (/already (used|consumed)|authorization code/.test(said))
    return [sent("grant_type") === "refresh_token" ? "refresh-reused" : "code"];
  return ["other", said];
}
