import { LocalTime } from "@/components/display/local-time";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { Confirm } from "@/components/forms/confirm";
import { Items } from "@/components/lists/items";
import { Pager } from "@/components/lists/pager";
import { signedInDevices } from "@/lib/accounts/sessions/devices";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import type { Guarded } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { signOutElsewhere } from "../actions";
import { BrowserItem } from "./browser-item";

export async function SessionsSection({ ctx, session }: Guarded): Promise<ReactNode> {
  const { items: devices, next } = await signedInDevices(ctx, session.user.id, await queryParameter("after"));
  const t = await translator();
  return (
    <Section title={t("security.sessions")}>
      <Items>
        {devices.map(({ id, lastSeenAt, staysUntil, ...browser }) => (
          <BrowserItem
            key={id}
            browser={browser}
            usedAt={lastSeenAt}
            note={
              staysUntil &&
              staysUntil > ctx.clock() &&
              t.rich("security.stays-until", { time: <LocalTime time={staysUntil} /> })
            }
          >
            {id === session.id ? (
              <Badge>{t("security.this-browser")}</Badge>
            ) : (
              <Confirm
                action={signOutElsewhere}
                hidden={{ session: id }}
                label={t("security.end-session")}
                confirm={t("security.sign-that-browser-out")}
              >
                {t("security.end-session-warning")}
              </Confirm>
            )}
          </BrowserItem>
        ))}
      </Items>
      <Pager next={next} />
      {devices.length > 2 && (
        <Confirm
          action={signOutElsewhere}
          label={t("security.end-all-other-sessions")}
          confirm={t("security.sign-them-all-out")}
        >
          {t("security.end-all-warning")}
        </Confirm>
      )}
    </Section>
  );
}
