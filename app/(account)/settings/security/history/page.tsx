import { AppScreen } from "@/components/app-screen";
import { LocalTime } from "@/components/display/local-time";
import { Section } from "@/components/display/section";
import { EventList } from "@/components/lists/event-list";
import { Details, Item, Items } from "@/components/lists/items";
import { Pager } from "@/components/lists/pager";
import { recentFailures } from "@/lib/platform/audit/attempts";
import { findEvents } from "@/lib/platform/audit/log";
import { say } from "@/lib/platform/language/phrase";
import type { Phrase } from "@/lib/platform/language/translator";
import { isFactorKind } from "@/lib/platform/methods";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import { requireSession } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { toSecurity } from "../../setting-screen";

function labelOf(kind: string): Phrase {
  if (isFactorKind(kind)) return say(`factor.${kind}`);
  return say(
    kind === "provider" ? "history.linked-account" : kind === "password" ? "common.password" : "overrides.code",
  );
}

export default async function HistoryPage(): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const { items, next } = await findEvents(ctx, { userId: session.user.id }, await queryParameter("after"));
  const failures = await recentFailures(ctx, session.user.id);
  const t = await translator();
  return (
    <AppScreen back={toSecurity(t)} title={t("common.security-history")} lead={t("history.lead")}>
      <Section title={t("common.events")}>
        <EventList events={items} reader="user" />
        <Pager next={next} />
      </Section>
      <Section title={t("history.latest-refused-attempts")}>
        <Items empty={t("history.none")}>
          {failures.map(({ id, kind, at, address }) => (
            <Item
              key={id}
              title={t("history.refused", { kind: labelOf(kind) })}
              detail={
                <Details>
                  <LocalTime time={at} />
                  {address ?? t("device.unknown-address")}
                </Details>
              }
            />
          ))}
        </Items>
      </Section>
    </AppScreen>
  );
}
