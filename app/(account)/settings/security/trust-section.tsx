import { LocalTime } from "@/components/display/local-time";
import { Section } from "@/components/display/section";
import { Confirm } from "@/components/forms/confirm";
import { Items } from "@/components/lists/items";
import { isTrustAllowed, trustedBrowsersOf } from "@/lib/policy/trusted-browsers";
import { translator } from "@/lib/web/language/language";
import type { Guarded } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { stopTrusting } from "../actions";
import { BrowserItem } from "./browser-item";

export async function TrustSection({ ctx, session }: Guarded): Promise<ReactNode> {
  const allowed = await isTrustAllowed(ctx, session.user.id);
  const browsers = allowed ? await trustedBrowsersOf(ctx, session.user.id) : [];
  const t = await translator();
  return (
    <Section title={t("common.trusted-browsers")}>
      <Items empty={allowed ? t("security.no-trusted-browsers") : t("security.trust-forbidden")}>
        {browsers.map(({ id, lastUsedAt, expiresAt, ...browser }) => (
          <BrowserItem
            key={id}
            browser={browser}
            usedAt={lastUsedAt}
            note={t.rich("security.trusted-until", { time: <LocalTime time={expiresAt} /> })}
          >
            <Confirm
              action={stopTrusting}
              hidden={{ browser: id }}
              label={t("common.revoke")}
              confirm={t("security.stop-trusting-it")}
            >
              {t("security.stop-trusting-warning")}
            </Confirm>
          </BrowserItem>
        ))}
      </Items>
    </Section>
  );
}
