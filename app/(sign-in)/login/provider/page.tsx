import { ButtonLink } from "@/components/display/button-link";
import { Notice } from "@/components/display/notice";
import { EmailField } from "@/components/forms/credential-fields";
import { Form, Submit } from "@/components/forms/form";
import { Screen } from "@/components/frame/screen";
import { identityLabel } from "@/lib/accounts/identities";
import { routes, withQuery } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { unlinkedIdentity } from "@/lib/web/external/authorization";
import { addressJustMailed } from "@/lib/web/forms/arrival";
import { translator } from "@/lib/web/language/language";
import { invitationAt } from "@/lib/web/request/app-request";
import { requestContext, requestedNext } from "@/lib/web/request/request";
import { orUnavailable } from "@/lib/web/session/session-guards";
import { loginPath } from "@/lib/web/wording/arrivals";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { sendAddressProof } from "./actions";

/** For an outside account that is linked to none here. It looks the same whether or not the address has an account. */
export default async function NewIdentityPage(): Promise<ReactNode> {
  const [ctx, next] = [await requestContext(), await requestedNext()];
  const who = (await unlinkedIdentity(ctx)) ?? redirect(withQuery(routes.login, { notice: "provider-expired", next }));
  const invited = (await orUnavailable(invitationAt(ctx, next)))?.email;
  const t = await translator();
  return (
    <Screen
      title={t("new-identity.title")}
      icon="mail"
      lead={t("new-identity.lead", { identity: readable(identityLabel(ctx.config, who)) })}
    >
      {invited && invited !== who.email && (
        <Notice tone="info">{t.rich("new-identity.invited", { email: readable(invited) })}</Notice>
      )}
      <Form action={sendAddressProof}>
        <EmailField defaultValue={(await addressJustMailed()) ?? invited ?? who.email} autoFocus={!who.email} />
        <div className="stack tight">
          <Submit>{t("common.send-the-link")}</Submit>
          <ButtonLink href={loginPath("prove-to-link", withQuery(routes.linkIdentity, { next }))}>
            {t("new-identity.use-my-password-instead")}
          </ButtonLink>
        </div>
      </Form>
    </Screen>
  );
}
