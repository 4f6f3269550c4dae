import { LastUsed } from "@/components/display/local-time";
import { Details, Item } from "@/components/lists/items";
import { describeUserAgent, phoneSystem } from "@/lib/platform/text/device";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

interface BrowserItemProps {
  browser: { userAgent: string | null; address: string | null };
  usedAt: Date;
  /** Goes after the address and the time. */
  note?: ReactNode;
  children: ReactNode;
}

/** A browser in a list, whether it is signed in or trusted. */
export function BrowserItem({ browser: { userAgent, address }, usedAt, note, children }: BrowserItemProps): ReactNode {
  const t = useTranslator();
  return (
    <Item
      icon={phoneSystem(userAgent) ? "phone" : "browser"}
      title={t.text(describeUserAgent(userAgent))}
      detail={
        <Details>
          {address ?? t("device.unknown-address")}
          <LastUsed at={usedAt} />
          {note}
        </Details>
      }
    >
      {children}
    </Item>
  );
}
