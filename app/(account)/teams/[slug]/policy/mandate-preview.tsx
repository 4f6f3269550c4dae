import { Form, Submit } from "@/components/form";
import { Item, Items } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { Badge } from "@/components/notice";
import { Section } from "@/components/section";
import type { Context } from "@/lib/platform/context";
import type { Team } from "@/lib/platform/generated/client";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import { REQUIREMENTS } from "@/lib/policy/mandates/mails";
import type { MandateKind } from "@/lib/policy/mandates/mandates";
import { type TeamPolicy, teamPolicy } from "@/lib/teams/policy";
import { affectedBy } from "@/lib/teams/rollout/members";
import type { InTeam } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { TeamScreen } from "../team-screen";
import { confirmPolicy } from "./actions";
import { mandatesSetBy } from "./change";

export async function MandatePreview({
  ctx,
  team,
  change,
}: InTeam & { change: Partial<TeamPolicy> }): Promise<ReactNode> {
  const mandates = mandatesSetBy(await teamPolicy(ctx, team), change);
  const title =
    mandates.length === 0
      ? "Change the policy?"
      : `Require ${mandates.map(({ kind }) => (kind === "2fa" ? "2FA" : "passkeys")).join(" and ")}?`;
  const others = otherChanges(change);
  return (
    <TeamScreen team={team} tab="policy" title={title} lead="Nothing has been saved yet.">
      <Form action={confirmPolicy} hidden={{ team: team.slug, change: JSON.stringify(change) }} className="card stack">
        {others.length > 0 && <p>This also {new Intl.ListFormat("en").format(others)}.</p>}
        <div className="row">
          <Submit>Confirm and save</Submit>
          <a href={routes.team(team.slug, "policy")}>Cancel</a>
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
}: Partial<TeamPolicy>): string[] {
  return [
    required === false && "stops requiring 2FA",
    passkeysRequired === false && "stops requiring passkeys",
    trustedBrowsers !== undefined && `${trustedBrowsers ? "allows" : "forbids"} trusted browsers`,
    emailRecovery !== undefined && `turns recovery by mail ${emailRecovery ? "on" : "off"}`,
    recoveryWaitHours !== undefined && `sets the least recovery wait to ${plural(recoveryWaitHours, "hour")}`,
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
  return (
    <Section title={`Requiring ${REQUIREMENTS[kind]} affects ${plural(count, "member")}`}>
      {count > 0 && (
        <p>
          They are mailed now, and reminded until their deadline. From then on they can only enrol, leave the team or
          sign out, in browsers that are already signed in too.
        </p>
      )}
      {kind === "passkey" && (
        <p>
          At the deadline, those who have a passkey but signed in another way, you included, must confirm with it before
          they can go on.
        </p>
      )}
      <Items empty="Everyone meets it already. It will bind those who join later.">
        {first.map(({ email, deadline }) => (
          <Item key={email} title={readable(email)}>
            {deadline > ctx.clock() ? <LocalTime time={deadline} /> : <Badge tone="danger">At once</Badge>}
          </Item>
        ))}
      </Items>
      {count > first.length && (
        <p className="muted">
          And {(count - first.length).toLocaleString("en")} more, with the same or later deadlines.
        </p>
      )}
    </Section>
  );
}
