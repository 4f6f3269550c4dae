import type { Icon } from "@/components/display/icon";
import { Section } from "@/components/display/section";
import { Item, Items } from "@/components/lists/items";
import type { Attention } from "@/lib/operator/overview";
import type { Source, User } from "@/lib/platform/generated/client";
import { sharedPlatform } from "@/lib/platform/platform";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import type { ReactNode } from "react";

export function NeedsAttention({
  attention: { contested, reviews, unsentMail, locked, recovering, ownerless, awaitingHelp },
  sources,
  webhooks,
}: {
  attention: Attention;
  sources: Pick<Source, "name" | "cause">[];
  webhooks: { id: string; url: string; fault: string }[];
}): ReactNode {
  const about = (users: User[], icon: Icon, detail: string): ReactNode =>
    users.map((user) => (
      <Item
        key={user.id}
        icon={icon}
        tone="warning"
        title={<a href={routes.adminUser(user.id)}>{readable(user.email)}</a>}
        detail={detail}
      />
    ));
  return (
    <Section title="Needs attention">
      <Items empty="Nothing needs you just now.">
        {about(contested, "warning", "Several addresses claim this account. It is yours to settle.")}
        {sources.map(({ name, cause }) => (
          <Item
            key={name}
            icon="sync"
            tone="danger"
            title={<a href={routes.adminSources}>The source {name} was not synced</a>}
            detail={cause}
          />
        ))}
        {webhooks.map(({ id, url, fault }) => (
          <Item
            key={id}
            icon="webhook"
            tone="danger"
            title={<a href={routes.adminWebhook(id)}>The webhook to {new URL(url).host} fails</a>}
            detail={`Its last event was not taken: ${fault}`}
          />
        ))}
        {about(awaitingHelp, "help", "The help desk needs a second person to agree.")}
        {unsentMail > 0 && (
          <Item
            icon="mail"
            tone="danger"
            title={<a href={routes.adminMail}>{plural(unsentMail, "mail")}</a>}
            detail="Could not be sent."
          />
        )}
        {[...sharedPlatform().untrustedProxies].map((address) => (
          <Item
            key={address}
            icon="warning"
            tone="warning"
            title={`A proxy at ${address} is not trusted`}
            detail="Everyone behind it shares one flood limit. If it is yours, add it to TRUSTED_PROXIES and start again."
          />
        ))}
        {reviews > 0 && (
          <Item
            icon="review"
            tone="info"
            title={<a href={routes.adminReviews}>{plural(reviews, "identity review")}</a>}
            detail="Waiting for a decision."
          />
        )}
        {about(locked, "lock", "Locked after wrong codes. Someone else may have the password.")}
        {about(recovering, "clock", "A recovery is under way.")}
        {ownerless.map(({ id, name }) => (
          <Item
            key={id}
            icon="teams"
            tone="warning"
            title={<a href={routes.adminTeam(id)}>{name}</a>}
            detail="This team has no owner who can sign in."
          />
        ))}
      </Items>
    </Section>
  );
}
