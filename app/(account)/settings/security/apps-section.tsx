import { revokeApp } from "@/app/(account)/settings/actions";
import { LastUsed } from "@/components/display/local-time";
import { Section } from "@/components/display/section";
import { Confirm } from "@/components/forms/confirm";
import { Details, Item, Items } from "@/components/lists/items";
import { OFFLINE_DAYS, offlineAccessOf } from "@/lib/apps/lasting-access";
import { listed } from "@/lib/platform/language/phrase";
import { describeUserAgent } from "@/lib/platform/text/device";
import { translator } from "@/lib/web/language/language";
import type { Guarded } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";

/** Left out for those who have given no app such access. */
export async function AppsSection({ ctx, session }: Guarded): Promise<ReactNode> {
  const held = await offlineAccessOf(ctx, session.user.id);
  const t = await translator();
  if (held.length === 0) return null;
  return (
    <Section title={t("security.lasting-apps")}>
      <p className="muted">{t("security.about-lasting-apps", { days: OFFLINE_DAYS })}</p>
      <Items>
        {held.map(({ app, grants }) => (
          <Item
            key={app.id}
            icon="apps"
            title={app.name}
            detail={
              <Details>
                {t("security.from-devices", {
                  devices: listed([...new Set(grants.map(({ userAgent }) => t.text(describeUserAgent(userAgent))))]),
                })}
                {grants[0]?.lastUsedAt && <LastUsed at={grants[0].lastUsedAt} />}
              </Details>
            }
          >
            <Confirm
              action={revokeApp}
              hidden={{ app: app.id }}
              label={t("common.revoke")}
              confirm={t("security.revoke-its-access")}
            >
              {t("security.revoke-app-warning", { app: app.name })}
            </Confirm>
          </Item>
        ))}
      </Items>
    </Section>
  );
}
