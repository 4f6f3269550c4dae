import { discardDevice, saveDeviceName } from "@/app/(account)/settings/actions";
import { AppScreen } from "@/components/app-screen";
import { LocalTime } from "@/components/display/local-time";
import { deviceName } from "@/components/factors/device-item";
import { Confirm } from "@/components/forms/confirm";
import { Field } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Facts } from "@/components/lists/items";
import { devicesOf } from "@/lib/factors/kinds";
import { translator } from "@/lib/web/language/language";
import { requireSession } from "@/lib/web/session/session-guards";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { toSecurity } from "../../../setting-screen";

export default async function DevicePage({ params }: PageProps<"/settings/2fa/devices/[id]">): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const { id } = await params;
  const devices = await devicesOf(ctx, session.user.id);
  const { name, kind, createdAt, lastUsedAt } = devices.find((device) => device.id === id) ?? notFound();
  const t = await translator();

  return (
    <AppScreen layout="narrow" title={deviceName(t, name)} back={toSecurity(t)}>
      <Facts
        facts={{
          [t("factor-page.kind")]: t(`factor.${kind}`),
          [t("factor-page.added")]: <LocalTime time={createdAt} />,
          [t("common.last-used")]: <LocalTime time={lastUsedAt} />,
        }}
      />
      <Form action={saveDeviceName} hidden={{ device: id }}>
        <Field name="name" label={t("common.name")} defaultValue={name} autoComplete="off" />
        <Submit>{t("factor-page.rename")}</Submit>
      </Form>
      <Confirm
        action={discardDevice}
        hidden={{ device: id }}
        label={t("factor-page.remove")}
        confirm={t("factor-page.remove-it")}
      >
        {t("factor-page.remove-warning", { name: deviceName(t, name) })}{" "}
        {devices.length === 1 && t("factor-page.remove-last-warning")}
      </Confirm>
    </AppScreen>
  );
}
