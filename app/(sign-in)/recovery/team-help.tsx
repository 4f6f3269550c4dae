import { ActionButton } from "@/components/confirm";
import { BackupCodeField } from "@/components/credential-fields";
import { Form, Submit } from "@/components/form";
import { Item, Items } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { Section } from "@/components/section";
import type { Context } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { formatDuration } from "@/lib/platform/text/format";
import { openOverrides } from "@/lib/recovery/overrides/open";
import { overrideTerms } from "@/lib/recovery/rules";
import { membershipsOf } from "@/lib/teams/roles";
import { wordsFor } from "@/lib/web/wording";
import type { ReactNode } from "react";
import { askTeam, enterOverrideCode } from "./actions";

/** The override, for members of a team. */
export async function TeamHelp({ ctx, user }: { ctx: Context; user: User }): Promise<ReactNode> {
  const memberships = user.operator ? [] : await membershipsOf(ctx, user.id);
  if (memberships.length === 0) return null;
  const requests = await openOverrides(ctx, { userId: user.id });

  const rows = memberships.map(async ({ team }) => {
    const terms = await overrideTerms(ctx, { team, user });
    const request = requests.find(({ teamId }) => teamId === team.id);
    const offer = terms.ok
      ? terms.waitMs > 0
        ? `Their code works after a wait of ${formatDuration(terms.waitMs)}.`
        : "Their code works at once."
      : wordsFor(terms).text;
    return (
      <Item
        key={team.id}
        title={team.name}
        detail={
          request && terms.ok ? (
            <>
              {request.recovery ? "Approved" : "Not decided yet"} · asked <LocalTime time={request.requestedAt} />
            </>
          ) : (
            offer
          )
        }
      >
        {terms.ok && !request?.recovery && (
          <ActionButton action={askTeam} hidden={{ team: team.id }} label={request ? "Ask again" : "Ask the admins"} />
        )}
      </Item>
    );
  });
  return (
    <Section title="I have no code, but my team can vouch for me">
      <p>An admin checks who you are and gives you a one-time code.</p>
      <Items>{await Promise.all(rows)}</Items>
      {requests.length > 0 && (
        <Form action={enterOverrideCode} className="stack divided">
          <BackupCodeField label="Code from your admin" />
          <Submit look="plain">Continue</Submit>
        </Form>
      )}
    </Section>
  );
}
