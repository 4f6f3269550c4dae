import { LocalTime } from "@/components/display/local-time";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { Confirm } from "@/components/forms/confirm";
import { TextArea } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { OneFormAtATime } from "@/components/forms/one-form-at-a-time";
import { Facts } from "@/components/lists/items";
import { nameAndAddress } from "@/lib/accounts/names";
import { describeOrigin } from "@/lib/platform/audit/origin";
import { readable } from "@/lib/platform/text/email";
import { openOverrides, type OverrideRequest } from "@/lib/recovery/overrides/open";
import { mayReset } from "@/lib/recovery/rules";
import { findMember } from "@/lib/teams/roles";
import { translator } from "@/lib/web/language/language";
import { type InTeam, requireTeam } from "@/lib/web/session/session-guards";
import { wordsFor } from "@/lib/web/wording";
import type { ReactNode } from "react";
import { type TeamPageProps, TeamScreen } from "../team-screen";
import { approve, decline } from "./actions";

export default async function OverridesPage({ params }: TeamPageProps): Promise<ReactNode> {
  const inTeam = await requireTeam((await params).slug, "admin");
  const { ctx, team } = inTeam;
  const requests = await openOverrides(ctx, { teamId: team.id });
  const t = await translator();
  const timing = team.verified ? t("overrides.lead-verified") : t("overrides.lead-unverified");
  return (
    <TeamScreen team={team} tab="overrides" title={t("team-page.overrides")} lead={`${t("overrides.lead")} ${timing}`}>
      {requests.length === 0 && <p className="empty">{t("overrides.nobody-is-asking")}</p>}
      {requests.length > 1 && <OneFormAtATime />}
      {requests.map((request) => (
        <RequestSection key={request.id} {...inTeam} request={request} />
      ))}
    </TeamScreen>
  );
}

async function RequestSection({
  ctx,
  team,
  member: admin,
  request,
}: InTeam & { request: OverrideRequest }): Promise<ReactNode> {
  const { id, user, origin, requestedAt, recovery } = request;
  const member = await findMember(ctx, { teamId: team.id, userId: user.id });
  if (!member) return null;
  const allowed = mayReset(admin, member);
  const hidden = { team: team.slug, request: id };
  const t = await translator();

  return (
    <Section
      title={readable(nameAndAddress(user))}
      aside={recovery && <Badge tone="success">{t("common.approved")}</Badge>}
    >
      <Facts
        facts={{
          [t("overrides.asked")]: <LocalTime time={requestedAt} />,
          [t("overrides.from")]: t.text(describeOrigin(origin)),
          ...(recovery && { [t("overrides.code-works-from")]: <LocalTime time={recovery.readyAt} /> }),
        }}
      />
      {!allowed.ok && <p>{wordsFor(t, allowed).text}</p>}
      <Form action={approve} hidden={hidden}>
        {allowed.ok && (
          <>
            <TextArea name="reason" label={t("overrides.reason")} rows={2} hint={t("overrides.reason-hint")} />
            <Submit look={recovery ? "plain" : "primary"}>
              {recovery ? t("overrides.replace-code") : t("overrides.approve")}
            </Submit>
          </>
        )}
      </Form>
      {allowed.ok && (
        <Confirm
          action={decline}
          hidden={hidden}
          label={recovery ? t("overrides.withdraw-the-approval") : t("overrides.decline")}
          confirm={t("overrides.turn-the-request-down")}
        >
          {t("overrides.decline-warning", { email: readable(user.email) })}
        </Confirm>
      )}
    </Section>
  );
}
