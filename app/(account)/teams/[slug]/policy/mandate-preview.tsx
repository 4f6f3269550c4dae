import { LocalTime } from "@/components/display/local-time";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { Form, Submit } from "@/components/forms/form";
import { Item, Items } from "@/components/lists/items";
import type { Context } from "@/lib/platform/context";
import type { Team } from "@/lib/platform/generated/client";
import { say, sentences } from "@/lib/platform/language/phrase";
import type { Phrase } from "@/lib/platform/language/translator";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import type { MandateKind } from "@/lib/policy/mandates/mandates";
import { type TeamPolicy, teamPolicy } from "@/lib/teams/policy";
import { affectedBy } from "@/lib/teams/rollout/members";
import { editFields } from "@/lib/web/forms/edit";
import { translator } from "@/lib/web/language/language";
import type { InTeam } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { TeamScreen } from "../team-screen";
import { confirmPolicy } from "./actions";
import { mandatesSetBy } from "./change";

export async function MandatePreview({
  ctx,
  team,
  change,
}: InTeam & { change: Partial<TeamPolicy> }): Promise<ReactNode> {
  const present = await teamPolicy(ctx, team);
  const mandates = mandatesSetBy(present, change);
  const added = mandates.filter(({ kind }) => !(kind === "2fa" ? present.required : present.passkeysRequired));
  const t = await translator();
  const title = t(`preview.title.${added.length > 1 ? "both" : (added[0]?.kind ?? "nothing")}`);
  const others = otherChanges(change);
  return (
    <TeamScreen team={team} tab="policy" title={title} lead={t("preview.lead")}>
      <Form action={confirmPolicy} hidden={{ team: team.slug, ...editFields(present, change) }} className="card stack">
        {others.length > 0 && <p>{t.text(sentences(...others))}</p>}
        <div className="row">
          <Submit>{t("preview.confirm-and-save")}</Submit>
          <a href={routes.team(team.slug, "policy")}>{t("preview.cancel")}</a>
        </div>
      </Form>
      {mandates.map((mandate) => (
        <Affected key={mandate.kind} ctx={ctx} team={team} {...mandate} />
      ))}
    </TeamScreen>
  );
}

function otherChanges({
  required,
  passkeysRequired,
  trustedBrowsers,
  emailRecovery,
  recoveryWaitHours,
}: Partial<TeamPolicy>): Phrase[] {
  return [
    required === false && say("preview.also-no-2fa"),
    passkeysRequired === false && say("preview.also-no-passkeys"),
    trustedBrowsers !== undefined && say(trustedBrowsers ? "preview.also-trust" : "preview.also-no-trust"),
    emailRecovery !== undefined && say(emailRecovery ? "preview.also-mail" : "preview.also-no-mail"),
    recoveryWaitHours !== undefined && say("preview.also-wait", { count: recoveryWaitHours }),
  ].filter((words) => words !== false);
}

async function Affected({
  ctx,
  team,
  kind,
  graceDays,
}: {
  ctx: Context;
  team: Team;
  kind: MandateKind;
  graceDays: number;
}): Promise<ReactNode> {
  const { count, first } = await affectedBy(ctx, team.id, kind, graceDays);
  const t = await translator();
  return (
    <Section title={t(`preview.affects.${kind}`, { count })}>
      {count > 0 && <p>{t("preview.what-follows")}</p>}
      <p>{t("preview.grace", { count: graceDays })}</p>
      {kind === "passkey" && <p>{t("preview.about-passkeys")}</p>}
      <Items empty={t("preview.nobody-affected")}>
        {first.map(({ email, deadline }) => (
          <Item key={email} title={readable(email)}>
            {deadline > ctx.clock() ? (
              <LocalTime time={deadline} />
            ) : (
              <Badge tone="danger">{t("preview.at-once")}</Badge>
            )}
          </Item>
        ))}
      </Items>
      {count > first.length && <p className="muted">{t("preview.more", { count: count - first.length })}</p>}
    </Section>
  );
}
