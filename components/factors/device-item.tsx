import { LastUsed } from "@/components/display/local-time";
import { Details, Item } from "@/components/lists/items";
import { type OwnedDevice } from "@/lib/factors/kinds";
import type { Translator } from "@/lib/platform/language/translator";
import { english } from "@/lib/platform/language/translator";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export function DeviceItem({
  device: { kind, name, lastUsedAt },
  children,
}: {
  device: OwnedDevice;
  children?: ReactNode;
}): ReactNode {
  const t = useTranslator();
  return (
    <Item
      icon={kind === "passkey" ? "passkey" : "phone"}
      title={deviceName(t, name)}
      detail={
        <Details>
          {deviceName(t, name) !== t(`factor.${kind}`) && t(`factor.${kind}`)}
          <LastUsed at={lastUsedAt} />
        </Details>
      }
    >
      {children}
    </Item>
  );
}

/** An imported app has the name that its column gives it, which is in English. */
export function deviceName(t: Translator, name: string): string {
  return name === english("factor.totp") ? t("factor.totp") : name;
}
