import { Form, Submit } from "@/components/form";
import { Item, Items } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { Badge } from "@/components/notice";
import { Section } from "@/components/section";
import type { MandateKind } from "@/lib/mandates/mandates";
import { plural } from "@/lib/platform/format";
import { routes } from "@/lib/platform/routes";
import { affectedBy } from "@/lib/rollout/members";
import type { InTeam } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { TeamScreen } from "../team-screen";
import { saveMandate } from "./actions";

export async function MandatePreview({
  ctx,
  team,
  kind,
  graceDays,
}: InTeam & { kind: MandateKind; graceDays: number }): Promise<ReactNode> {
  const { count, first } = await affectedBy(ctx, team.id, kind, graceDays);
  const now = ctx.clock();
  return (
    <TeamScreen
      team={team}
      tab="policy"
      title={kind === "2fa" ? "Require 2FA?" : "Require passkeys?"}
      lead="Nothing has been saved yet."
    >
      <Section title={`This affects ${plural(count, "member")}`}>
        {count > 0 && (
          <p>
            They are mailed now, and reminded until their deadline. From then on they can only enrol or sign out, in
            browsers that are already signed in too.
          </p>
        )}
        {kind === "passkey" && (
          <p>
            At the deadline, those who have a passkey but signed in another way, you included, must confirm with it
            before they can go on.
          </p>
        )}
        <Form action={saveMandate} hidden={{ team: team.slug, kind, graceDays: String(graceDays) }}>
          <div className="row">
            <Submit>Confirm and save</Submit>
            <a href={routes.team(team.slug, "policy")}>Cancel</a>
          </div>
        </Form>
        <Items empty="Everyone meets it already. It will bind those who join later.">
          {first.map(({ email, deadline }) => (
            <Item key={email} title={email}>
              {deadline > now ? <LocalTime time={deadline} /> : <Badge tone="danger">At once</Badge>}
            </Item>
          ))}
        </Items>
        {count > first.length && (
          <p className="muted">
            And {(count - first.length).toLocaleString("en")} more, with the same or later deadlines.
          </p>
        )}
      </Section>
    </TeamScreen>
  );
}
