import { toSecurity } from "@/app/(account)/settings/setting-screen";
import { AppScreen } from "@/components/app-screen";
import { LastUsed, LocalTime } from "@/components/display/local-time";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { Confirm } from "@/components/forms/confirm";
import { Field, Select } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { NumberField } from "@/components/forms/number-fields";
import { Details, Item, Items } from "@/components/lists/items";
import { accessTo, appsFor } from "@/lib/apps/access-facts";
import { LONGEST_TOKEN_DAYS, personalTokensOf, USUAL_TOKEN_DAYS } from "@/lib/apps/personal-tokens";
import type { Method } from "@/lib/platform/methods";
import { translator } from "@/lib/web/language/language";
import { requireSession } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { makeToken, revokeToken } from "./actions";

export default async function TokensPage(): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const [tokens, apps] = [await personalTokensOf(ctx, session.user.id), await appsFor(ctx, session, "tokens")];
  const decisions = await Promise.all(
    tokens.map(({ app, methods }) => accessTo(ctx, app, { ...session, methods: methods as Method[] })),
  );
  const t = await translator();
  return (
    <AppScreen title={t("tokens.title")} lead={t("tokens.lead")} back={toSecurity(t)}>
      <div className="card">
        <Items empty={t("tokens.none")}>
          {tokens.map(({ id, name, app, expiresAt, lastUsedAt, lastAddress }, index) => (
            <Item
              key={id}
              icon="key"
              title={<bdi>{name}</bdi>}
              detail={
                <Details>
                  {app.name}
                  {lastUsedAt ? <LastUsed at={lastUsedAt} /> : t("tokens.unused")}
                  {lastAddress}
                  {t.rich("security.trusted-until", { time: <LocalTime time={expiresAt} /> })}
                  {expiresAt > ctx.clock() && !decisions[index]?.ok && <strong>{t("tokens.refused")}</strong>}
                </Details>
              }
            >
              {expiresAt <= ctx.clock() && <Badge tone="warning">{t("keys.expired")}</Badge>}
              <Confirm action={revokeToken} hidden={{ id }} label={t("common.revoke")} confirm={t("tokens.revoke")}>
                {t("keys.revoke-warning", { key: t("common.quoted", { text: name }) })}
              </Confirm>
            </Item>
          ))}
        </Items>
      </div>
      <Section title={t("tokens.make")}>
        {apps.length === 0 ? (
          <p className="empty">{t("tokens.no-apps")}</p>
        ) : (
          <Form action={makeToken} outcomeAtEnd>
            <div className="columns">
              <Field name="name" label={t("common.name")} hint={t("tokens.name-hint")} autoComplete="off" />
              <Select
                name="app"
                label={t("tokens.app")}
                options={Object.fromEntries(apps.map(({ id, name }) => [id, name]))}
              />
            </div>
            <NumberField
              name="days"
              label={t("tokens.days")}
              min={1}
              max={LONGEST_TOKEN_DAYS}
              defaultValue={USUAL_TOKEN_DAYS}
            />
            <Submit>{t("tokens.make")}</Submit>
          </Form>
        )}
      </Section>
    </AppScreen>
  );
}
