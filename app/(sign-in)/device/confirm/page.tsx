import { answerDevice } from "@/app/(sign-in)/device/actions";
import { ButtonLink } from "@/components/display/button-link";
import { LocalTime } from "@/components/display/local-time";
import { Notice } from "@/components/display/notice";
import { Form, Submit } from "@/components/forms/form";
import { Screen } from "@/components/frame/screen";
import { Details, Facts } from "@/components/lists/items";
import { accessTo } from "@/lib/apps/access-facts";
import { limitKey } from "@/lib/platform/limits/client-address";
import { routes } from "@/lib/platform/routes";
import { describeDevice, namesOfDevice } from "@/lib/platform/text/device";
import { readable } from "@/lib/platform/text/email";
import { openDeviceRequest } from "@/lib/protocols/oidc/device-requests";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import { requireSession } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";

export default async function ConfirmDevicePage(): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const [answer, uid = ""] = [await queryParameter("answer"), await queryParameter("request")];
  const t = await translator();
  if (answer === "allowed" || answer === "declined")
    return (
      <Screen
        title={t(`device-flow.${answer}.title`)}
        icon={answer === "allowed" ? "done" : "lock"}
        lead={t(`device-flow.${answer}.lead`)}
      />
    );
  const request = await openDeviceRequest(ctx, uid);
  if (!request)
    return (
      <Screen title={t("device-flow.title")} icon="warning" lead={t("refusal.user-code-wrong")}>
        <ButtonLink href={routes.enterUserCode} primary>
          {t("device-flow.another")}
        </ButtonLink>
      </Screen>
    );

  const { app, userCode, address, userAgent, askedAt } = request;
  if (!(await accessTo(ctx, app, session, { freshness: request })).ok) redirect(routes.appRequest(uid, app.id));
  const device = namesOfDevice(userAgent);
  const isElsewhere = limitKey(address) !== limitKey(ctx.client.address);
  return (
    <Screen
      title={t("device-flow.confirm", { app: app.name })}
      icon="apps"
      lead={t.rich("home.lead", { email: readable(session.user.email) })}
    >
      <Facts
        facts={{
          [t("device-flow.code")]: <code>{`${userCode.slice(0, 4)}-${userCode.slice(4)}`}</code>,
          [t("device-flow.from")]: (
            <Details>
              {address ?? t("device.unknown-address")}
              {(device.browser ?? device.system) && t.text(describeDevice(device))}
              <LocalTime time={new Date(askedAt)} relative />
            </Details>
          ),
        }}
      />
      <Notice tone="warning">
        {isElsewhere && <strong>{t("device-flow.elsewhere")} </strong>}
        {t("device-flow.warning", { app: app.name })}
      </Notice>
      <Form action={answerDevice} hidden={{ request: uid }} className="stack tight">
        <Submit choice="allow">{t("device-flow.allow")}</Submit>
        <Submit choice="decline" look="plain">
          {t("device-flow.decline")}
        </Submit>
      </Form>
    </Screen>
  );
}
