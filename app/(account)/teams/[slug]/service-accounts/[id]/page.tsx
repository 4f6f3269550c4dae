import { TeamScreen } from "@/app/(account)/teams/[slug]/team-screen";
import { LocalTime } from "@/components/display/local-time";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { ActionButton, Confirm } from "@/components/forms/confirm";
import { Form, Submit } from "@/components/forms/form";
import { NumberField } from "@/components/forms/number-fields";
import { OneFormAtATime } from "@/components/forms/one-form-at-a-time";
import { Facts } from "@/components/lists/items";
import type { Context } from "@/lib/platform/context";
import type { ApiKey } from "@/lib/platform/generated/client";
import { secondFactorOf } from "@/lib/platform/methods";
import { routes } from "@/lib/platform/routes";
import { serviceAccountsOf } from "@/lib/teams/service-accounts/accounts";
import { keyState, LONGEST_OVERLAP_HOURS, methodsOfKey } from "@/lib/teams/service-accounts/keys";
import { translator } from "@/lib/web/language/language";
import { requireTeam } from "@/lib/web/session/session-guards";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { adopt, makeKey, removeServiceAccount, revoke, rotate, saveAllowlist } from "../actions";
import { AllowlistField, KeyTermsFields } from "../fields";

export default async function ServiceAccountPage({
  params,
}: PageProps<"/teams/[slug]/service-accounts/[id]">): Promise<ReactNode> {
  const { ctx, team } = await requireTeam((await params).slug, "admin");
  const { id } = await params;
  const account = (await serviceAccountsOf(ctx, team.id)).find((candidate) => candidate.id === id) ?? notFound();
  const hidden = { team: team.slug, account: id };
  const t = await translator();

  return (
    <TeamScreen
      team={team}
      tab="service-accounts"
      title={account.name}
      back={{ href: routes.team(team.slug, "service-accounts"), label: t("keys.all-service-accounts") }}
      lead={t.rich("keys.lead", { id: account.id })}
    >
      <OneFormAtATime />
      {account.keys.map((key) => (
        <KeySection key={key.id} ctx={ctx} apiKey={key} hidden={{ ...hidden, key: key.id }} />
      ))}
      <Section title={account.keys.length > 0 ? t("keys.another-key") : t("keys.it-has-no-key")}>
        <Form action={makeKey} hidden={hidden}>
          <KeyTermsFields />
          <Submit look="plain">{t("keys.make-a-key")}</Submit>
        </Form>
      </Section>
      <Section title={t("keys.allowlist")}>
        <Form action={saveAllowlist} hidden={hidden}>
          <AllowlistField allowlist={account.allowlist} />
          <Submit look="plain">{t("keys.save-allowlist")}</Submit>
        </Form>
      </Section>
      <Confirm
        action={removeServiceAccount}
        hidden={hidden}
        label={t("keys.delete-service-account")}
        confirm={t("keys.delete-confirm")}
      >
        {t("keys.delete-warning", { name: account.name })}
      </Confirm>
    </TeamScreen>
  );
}

async function KeySection({
  ctx,
  apiKey,
  hidden,
}: {
  ctx: Context;
  apiKey: ApiKey;
  hidden: Record<string, string>;
}): Promise<ReactNode> {
  const { hint, scopes, expiresAt, lastUsedAt, lastAddress } = apiKey;
  const state = await keyState(ctx, apiKey);
  const t = await translator();
  return (
    <Section
      title={t("keys.title", { key: `${hint}…` })}
      aside={<Badge tone={state === "active" ? "success" : "warning"}>{t(`key-state.${state}`)}</Badge>}
    >
      <Facts
        facts={{
          [t("keys.scopes")]: scopes.join(", "),
          [state === "expired" ? t("keys.expired") : t("keys.expires")]: <LocalTime time={expiresAt} />,
          [t("common.last-used")]: lastUsedAt
            ? t.rich("keys.used-from", {
                time: <LocalTime time={lastUsedAt} />,
                address: lastAddress ?? t("device.unknown-address"),
              })
            : t("keys.never"),
        }}
      />
      {state === "suspended" && <p>{t("keys.suspended")}</p>}
      {!secondFactorOf(methodsOfKey(apiKey)) && <p>{t("keys.without-factor")}</p>}
      <Form action={rotate} hidden={hidden}>
        <NumberField name="overlapHours" label={t("keys.overlap")} max={LONGEST_OVERLAP_HOURS} defaultValue={24} />
        <Submit look="plain">{t("keys.rotate")}</Submit>
      </Form>
      <div className="row divided">
        {state === "suspended" && <ActionButton action={adopt} hidden={hidden} label={t("keys.adopt")} />}
        <Confirm action={revoke} hidden={hidden} label={t("common.revoke")} confirm={t("keys.revoke-this-key")}>
          {t("keys.revoke-warning", { key: `${hint}…` })}
        </Confirm>
      </div>
    </Section>
  );
}
