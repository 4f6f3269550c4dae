import { ButtonLink } from "@/components/display/button-link";
import { Submit } from "@/components/forms/form";
import { identityLabel } from "@/lib/accounts/identities";
import { providerName } from "@/lib/platform/config/external-providers";
import { routes, withQuery } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { unlinkedIdentity } from "@/lib/web/external/authorization";
import { translator } from "@/lib/web/language/language";
import { requestedNext } from "@/lib/web/request/request";
import { requireStepUp } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { SettingScreen } from "../setting-screen";
import { confirmLink } from "./actions";

export default async function LinkPage(): Promise<ReactNode> {
  const { ctx, session } = await requireStepUp();
  const who =
    (await unlinkedIdentity(ctx)) ??
    redirect((await requestedNext()) ?? withQuery(routes.security, { notice: "provider-expired" }));
  const provider = providerName(ctx.config, who.provider);
  const t = await translator();
  return (
    <SettingScreen
      title={t("link.title", { provider })}
      lead={
        <>
          {t.rich("link.lead", {
            identity: readable(identityLabel(ctx.config, who)),
            email: readable(session.user.email),
          })}{" "}
          {session.enrolled ? t("link.lead-enrolled") : t("link.lead-not-enrolled")}
        </>
      }
      action={confirmLink}
    >
      <input type="hidden" name="subject" value={who.subject} />
      <div className="stack tight">
        <Submit>{t("providers.link", { provider })}</Submit>
        <ButtonLink href={(await requestedNext()) ?? routes.security}>{t("common.not-now")}</ButtonLink>
      </div>
    </SettingScreen>
  );
}
