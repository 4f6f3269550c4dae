import { LocalTime } from "@/components/display/local-time";
import { BackupCodeField } from "@/components/forms/credential-fields";
import { Form, Submit } from "@/components/forms/form";
import { Details, Item, Items } from "@/components/lists/items";
import type { Context } from "@/lib/platform/context";
import type { Team, User } from "@/lib/platform/generated/client";
import { duration } from "@/lib/platform/language/phrase";
import { openOverrides, type OverrideRequest } from "@/lib/recovery/overrides/open";
import { overrideTerms } from "@/lib/recovery/rules";
import { translator, useTranslator } from "@/lib/web/language/language";
import { wordsFor } from "@/lib/web/wording";
import type { ReactNode } from "react";
import { askTeam, enterOverrideCode } from "./actions";

/** The override, for members of a team. */
export async function TeamHelp({ ctx, user, teams }: { ctx: Context; user: User; teams: Team[] }): Promise<ReactNode> {
  const requests = await openOverrides(ctx, { userId: user.id });
  const t = await translator();
  const rows = teams.map(async (team) => {
    const terms = await overrideTerms(ctx, { team, user });
    const request = requests.find(({ teamId }) => teamId === team.id);
    const offer = terms.ok
      ? terms.waitMs > 0
        ? t("recovery.code-works-after-wait", { duration: duration(terms.waitMs) })
        : t("recovery.code-works-at-once")
      : wordsFor(t, terms).text;
    return (
      <Item key={team.id} title={team.name} detail={request && terms.ok ? <Progress request={request} /> : offer}>
        {terms.ok && !request?.recovery && (
          <Form action={askTeam} hidden={{ team: team.id }}>
            <Submit>{request ? t("recovery.ask-again") : t("recovery.ask-the-admins")}</Submit>
          </Form>
        )}
      </Item>
    );
  });
  return (
    <>
      <p>{t("recovery.about-team")}</p>
      <Items>{await Promise.all(rows)}</Items>
    </>
  );
}

export function OverrideStatus({ requests }: { requests: OverrideRequest[] }): ReactNode {
  const t = useTranslator();
  return (
    <>
      <Items>
        {requests.map((request) => (
          <Item key={request.id} icon="teams" title={request.team.name} detail={<Progress request={request} />} />
        ))}
      </Items>
      <Form action={enterOverrideCode}>
        <BackupCodeField label={t("recovery.code-from-your-admin")} />
        <Submit>{t("common.continue")}</Submit>
      </Form>
    </>
  );
}

function Progress({ request: { recovery, requestedAt } }: { request: OverrideRequest }): ReactNode {
  const t = useTranslator();
  return (
    <Details>
      {recovery ? t("common.approved") : t("recovery.not-decided-yet")}
      {t.rich("recovery.asked-when", { when: <LocalTime time={requestedAt} relative /> })}
    </Details>
  );
}
