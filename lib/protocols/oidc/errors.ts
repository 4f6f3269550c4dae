import { noteRefusal } from "@/lib/apps/refusals";
import type { SsoProblem } from "@/lib/protocols/protocol";
import type { ErrorOut, errors, KoaContextWithOIDC, Provider } from "oidc-provider";
import { diagnoseRequest } from "./diagnose";
import { currentRequest } from "./request";

const PROBLEMS: Record<string, SsoProblem> = {
  invalid_client: "unknown-app",
  invalid_redirect_uri: "redirect-uri",
  server_error: "unavailable",
};

/** For an error that cannot go back to the app. `explainErrors` then shows a page of ours. */
export function renderError(koa: KoaContextWithOIDC, { error }: ErrorOut, cause: Error): void {
  koa.state.problem = cause.name === "SessionNotFound" ? "expired" : (PROBLEMS[error] ?? "faulty");
}

/** Notes each refusal on its app's page, for the operator. */
export function explainErrors(provider: Provider): void {
  provider.on("server_error", (_, err) => currentRequest().ctx.log.error({ err }, "the OpenID provider failed"));
  const keepError = (_: unknown, error: errors.OIDCProviderError): void => void (currentRequest().error = error);
  provider
    .on("authorization.error", keepError)
    .on("grant.error", keepError)
    .on("device_authorization.error", keepError)
    .on("end_session.error", keepError)
    .on("introspection.error", keepError)
    .on("revocation.error", keepError);
  provider.use(async (koa, next) => {
    await next();
    const { ctx, app, error } = currentRequest();
    const diagnosis = error && diagnoseRequest(koa as KoaContextWithOIDC, error, app);
    if (diagnosis) await noteRefusal(ctx, app?.id, ...diagnosis);
    if (!koa.state.problem) return;
    koa.respond = false;
    await currentRequest().showProblem(koa.state.problem);
  });
}
