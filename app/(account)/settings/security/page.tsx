import { remainingPasskeys } from "@/app/(account)/settings/actions";
import { AppScreen } from "@/components/app-screen";
import { EventList } from "@/components/event-list";
import { Item, Items } from "@/components/items";
import { ForgetRemovedPasskeys } from "@/components/passkey-signals";
import { Section } from "@/components/section";
import { findEvents } from "@/lib/platform/audit/log";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { queryParameter } from "@/lib/web/request";
import { requireSession } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { SessionsSection, TrustSection } from "./sessions-section";
import { TwoFactorSection } from "./two-factor-section";

export default async function SecurityPage(): Promise<ReactNode> {
  const guarded = await requireSession();
  const { ctx, session } = guarded;
  const { email, legalName } = await ctx.db.user.findUniqueOrThrow({ where: { id: session.user.id } });
  const { items: events } = await findEvents(ctx, { userId: session.user.id }, undefined, 5);

  return (
    <AppScreen title="Security settings">
      {["factor-removed", "turned-off"].includes((await queryParameter("notice")) ?? "") && (
        <ForgetRemovedPasskeys getAccepted={remainingPasskeys} />
      )}
      <TwoFactorSection {...guarded} />
      <Section title="Account">
        <Items>
          <Item title="Password">
            <a className="button" href={routes.changePassword}>
              Change password
            </a>
          </Item>
          <Item title="E-mail address" detail={readable(email)}>
            <a className="button" href={routes.changeEmail}>
              Change address
            </a>
          </Item>
          <Item
            title="Legal name"
            detail={legalName ?? "Not set. It helps to prove who you are if you are ever locked out."}
          >
            <a className="button" href={routes.legalName}>
              {legalName ? "Change name" : "Add name"}
            </a>
          </Item>
        </Items>
      </Section>
      <SessionsSection {...guarded} />
      {session.enrolled && <TrustSection {...guarded} />}
      <Section title="Security history" aside={<a href={routes.history}>See all history</a>}>
        <EventList events={events} reader="user" />
      </Section>
      <p>
        <a href={routes.deleteAccount}>Delete my account</a>
      </p>
    </AppScreen>
  );
}
