import { Notice, Said } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { Checkbox } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { GraceField, NumberField } from "@/components/forms/number-fields";
import { refused } from "@/lib/platform/outcome";
import { TRUST_DAYS } from "@/lib/policy/trusted-browsers";
import { LONGEST_TEAM_WAIT_HOURS, teamPolicy } from "@/lib/teams/policy";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import { requireTeam } from "@/lib/web/session/session-guards";
import { wordsFor } from "@/lib/web/wording";
import type { ReactNode } from "react";
import { type TeamPageProps, TeamScreen } from "../team-screen";
import { savePolicy } from "./actions";
import { previewedChange } from "./change";
import { MandatePreview } from "./mandate-preview";

export default async function TeamPolicyPage({ params }: TeamPageProps): Promise<ReactNode> {
  const inTeam = await requireTeam((await params).slug, "admin");
  const { ctx, team, session } = inTeam;
  const change = previewedChange(await queryParameter("preview"));
  if (change) return <MandatePreview {...inTeam} change={change} />;

  const policy = await teamPolicy(ctx, team);
  const hidden = { team: team.slug };
  const t = await translator();
  return (
    <TeamScreen team={team} tab="policy" title={t("team-page.policy")} lead={t("policy.lead")}>
      {!session.enrolled && (
        <Notice tone="warning">
          <Said words={wordsFor(t, refused("admin-needs-2fa"))} />
        </Notice>
      )}
      <Form action={savePolicy} hidden={hidden} outcomeAtEnd>
        <Section title={t("common.two-factor-sign-in")}>
          <Checkbox name="required" label={t("policy.require-2fa")} defaultChecked={policy.required} />
          <GraceField defaultValue={policy.graceDays} hint={t("policy.grace-hint")} />
        </Section>
        <Section title={t("policy.passkeys")}>
          <p>{t("policy.about-passkeys")}</p>

          <Checkbox
            name="passkeysRequired"
            label={t("policy.require-passkeys")}
            defaultChecked={policy.passkeysRequired}
          />
          <GraceField
            name="passkeyGraceDays"
            label={t("policy.days-until-passkeys")}
            defaultValue={policy.passkeyGraceDays}
            hint={t("policy.passkey-grace-hint")}
          />
        </Section>
        <Section title={t("common.trusted-browsers")}>
          <p>{t("policy.about-trust")}</p>

          <Checkbox
            name="trustedBrowsers"
            label={t("policy.allow-trust", { days: TRUST_DAYS })}
            defaultChecked={policy.trustedBrowsers}
          />
        </Section>
        <Section title={t("policy.recovery")}>
          <p>{t("policy.about-recovery")}</p>

          <Checkbox
            name="emailRecovery"
            label={t("policy.allow-mail-recovery")}
            defaultChecked={policy.emailRecovery}
          />
          <NumberField
            name="recoveryWaitHours"
            label={t("policy.least-wait")}
            max={LONGEST_TEAM_WAIT_HOURS}
            defaultValue={policy.recoveryWaitHours}
            hint={t("policy.wait-hint", { hours: ctx.config.RECOVERY_WAIT_HOURS })}
          />
        </Section>
        <Submit>{t("policy.save-policy")}</Submit>
      </Form>
    </TeamScreen>
  );
}
