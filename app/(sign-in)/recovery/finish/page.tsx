import { ProviderButtons } from "@/components/factors/provider-buttons";
import { PasswordField } from "@/components/forms/credential-fields";
import { Form, Submit } from "@/components/forms/form";
import { DeadLink } from "@/components/frame/link-screen";
import { Screen } from "@/components/frame/screen";
import { findReauthToken } from "@/lib/accounts/first-proof";
import { firstStepsOf } from "@/lib/accounts/identities";
import { peekLink } from "@/lib/accounts/links";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { translator } from "@/lib/web/language/language";
import { onward, queryParameter, requestContext } from "@/lib/web/request/request";
import { orUnavailable } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { finishRecovery, finishWithProvider } from "../actions";

export default async function FinishRecoveryPage(): Promise<ReactNode> {
  const [ctx, token = "", sent] = [
    await requestContext(),
    await queryParameter("token"),
    await queryParameter("reauth"),
  ];
  const userId = (await orUnavailable(peekLink(ctx, "finish-recovery", token)))?.userId;
  const t = await translator();
  if (!userId) return <DeadLink advice={t("finish-recovery.if-dead")} />;

  const { email } = await ctx.db.user.findUniqueOrThrow({ where: { id: userId } });
  const reauth = (await findReauthToken(ctx, userId, "recovery-reauth", sent)) && sent;
  const { password, providers } = await firstStepsOf(ctx, userId);
  const asksHere = Boolean(reauth) || password || providers.length === 0;
  return (
    <Screen
      title={t("finish-recovery.title")}
      beneath={
        !reauth && (
          <span>{t.rich("finish-recovery.cant-confirm-it", { link: await onward(routes.forgotPassword) })}</span>
        )
      }
    >
      <p>{t.rich("finish-recovery.body", { email: readable(email) })}</p>
      {asksHere && (
        <Form action={finishRecovery} hidden={{ token, ...(reauth && { reauth }) }}>
          {!reauth && <PasswordField autoFocus />}
          <Submit>{t("common.continue")}</Submit>
        </Form>
      )}
      {!reauth && (
        <ProviderButtons
          action={finishWithProvider}
          hidden={{ token }}
          providers={providers}
          verb="confirm"
          alone={!asksHere}
        />
      )}
    </Screen>
  );
}
