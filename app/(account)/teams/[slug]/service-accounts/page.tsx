import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { Field } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Details, Item, Items } from "@/components/lists/items";
import { routes } from "@/lib/platform/routes";
import { serviceAccountsOf } from "@/lib/teams/service-accounts/accounts";
import { keyState } from "@/lib/teams/service-accounts/keys";
import { translator } from "@/lib/web/language/language";
import { requireTeam } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { type TeamPageProps, TeamScreen } from "../team-screen";
import { makeServiceAccount } from "./actions";
import { AllowlistField, KeyTermsFields } from "./fields";

export default async function ServiceAccountsPage({ params }: TeamPageProps): Promise<ReactNode> {
  const { ctx, team } = await requireTeam((await params).slug, "admin");
  const t = await translator();
  const rows = (await serviceAccountsOf(ctx, team.id)).map(async ({ id, name, keys, allowlist }) => {
    const states = await Promise.all(keys.map((key) => keyState(ctx, key)));
    const working = states.filter((state) => state === "active").length;
    return (
      <Item
        key={id}
        icon="key"
        title={<a href={routes.team(team.slug, `service-accounts/${id}`)}>{name}</a>}
        detail={
          <Details>
            {t("service-accounts.working-keys", { count: working })}
            {allowlist.length > 0
              ? t("service-accounts.from", { addresses: allowlist.join(", ") })
              : t("service-accounts.from-anywhere")}
          </Details>
        }
      >
        {states.includes("suspended") && <Badge tone="warning">{t("service-accounts.key-suspended")}</Badge>}
      </Item>
    );
  });
  const lead = t.rich("service-accounts.lead", { link: "/api/v1/openapi.json" });
  return (
    <TeamScreen team={team} tab="service-accounts" title={t("team-page.service-accounts")} lead={lead}>
      <div className="card">
        <Items empty={t("service-accounts.this-team-has-none")}>{await Promise.all(rows)}</Items>
      </div>
      <Section title={t("service-accounts.new-service-account")}>
        <Form action={makeServiceAccount} hidden={{ team: team.slug }}>
          <Field name="name" label={t("common.name")} autoComplete="off" />
          <AllowlistField />
          <KeyTermsFields />
          <Submit>{t("service-accounts.create")}</Submit>
        </Form>
      </Section>
    </TeamScreen>
  );
}
