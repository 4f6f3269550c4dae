import { LocalTime } from "@/components/display/local-time";
import { Details, Item } from "@/components/lists/items";
import { identityLabel, isUsable } from "@/lib/accounts/identities";
import type { Identity } from "@/lib/platform/generated/client";
import { sharedPlatform } from "@/lib/platform/platform";
import { readable } from "@/lib/platform/text/email";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export function IdentityItem({ identity, children }: { identity: Identity; children?: ReactNode }): ReactNode {
  const t = useTranslator();
  const { config } = sharedPlatform();
  return (
    <Item
      icon="key"
      title={readable(identityLabel(config, identity))}
      detail={
        <Details>
          {t.rich("linked.since", { when: <LocalTime time={identity.createdAt} relative /> })}
          {!isUsable(config, identity) && t("linked.not-offered")}
        </Details>
      }
    >
      {children}
    </Item>
  );
}
