import { Submit } from "@/components/forms/form";
import { LinkScreen } from "@/components/frame/link-screen";
import { Screen } from "@/components/frame/screen";
import { identityLabel } from "@/lib/accounts/identities";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { unlinkedIdentity } from "@/lib/web/external/authorization";
import { translator } from "@/lib/web/language/language";
import { onward, requestContext } from "@/lib/web/request/request";
import type { ReactNode } from "react";
import { proveAddress } from "../actions";

export default async function ProveAddressPage(): Promise<ReactNode> {
  const ctx = await requestContext();
  const who = await unlinkedIdentity(ctx);
  const t = await translator();
  const again = await onward(routes.login);
  if (!who)
    return (
      <Screen
        title={t("new-identity.elsewhere-title")}
        icon="browser"
        beneath={<a href={again}>{t("new-identity.start-again")}</a>}
      >
        <p>{t("new-identity.elsewhere")}</p>
      </Screen>
    );
  const identity = readable(identityLabel(ctx.config, who));
  return (
    <LinkScreen
      purpose="prove-address"
      title={t("common.confirm-your-address")}
      action={proveAddress}
      ifDead={{ advice: t("new-identity.if-dead") }}
    >
      {({ email, userId }) => (
        <>
          <p>{t.rich(userId ? "new-identity.has-account" : "new-identity.gets-account", { email, identity })}</p>
          <Submit>{userId ? t("common.continue") : t("common.create-account")}</Submit>
        </>
      )}
    </LinkScreen>
  );
}
