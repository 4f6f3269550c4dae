import { ActionButton } from "@/components/confirm";
import { Facts } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { Badge } from "@/components/notice";
import { Section } from "@/components/section";
import type { Context } from "@/lib/platform/context";
import type { Recovery } from "@/lib/platform/generated/client";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { formatDuration } from "@/lib/platform/text/format";
import { REVIEW_DAYS, type ReviewSummary, mailsLink } from "@/lib/recovery/status";
import { checkYourMail } from "@/lib/web/wording/mail";
import type { ReactNode } from "react";
import { resendLink } from "./actions";

export function WaitStatus({ ctx, recovery, email }: { ctx: Context; recovery: Recovery; email: string }): ReactNode {
  const { startedAt, readyAt, expiresAt, contactEmail } = recovery;
  const remainingMs = readyAt.getTime() - ctx.clock().getTime();
  const waiting = remainingMs > 0;
  return (
    <Section
      title="Your recovery"
      aside={
        <Badge tone={waiting ? "info" : "success"}>{waiting ? `${formatDuration(remainingMs)} to go` : "Ready"}</Badge>
      }
    >
      <Facts
        facts={{
          Started: <LocalTime time={startedAt} />,
          [waiting ? "Wait ends" : "Wait ended"]: <LocalTime time={readyAt} />,
          ...(mailsLink(recovery) && { "Link goes to": readable(contactEmail ?? email) }),
          ...(contactEmail && { "Then signs in as": readable(contactEmail) }),
          ...(expiresAt && { "Finish by": <LocalTime time={expiresAt} /> }),
        }}
      />
      <p>
        {waiting ? "After the wait, the" : "The"}{" "}
        {recovery.via === "team" ? "code from your admin" : "link that you are sent"} and your password let you set up a
        new second factor.
      </p>
      {!waiting && mailsLink(recovery) && <ActionButton action={resendLink} label="Send the link again" />}
    </Section>
  );
}

export function ReviewStatus({ ctx, review }: { ctx: Context; review: ReviewSummary }): ReactNode {
  const { confirmedAt, contactEmail, filedAt } = review;
  return (
    <Section
      title="Your identity review"
      aside={<Badge tone="info">{confirmedAt ? "With an operator" : "Confirm your address"}</Badge>}
    >
      <Facts facts={{ Filed: <LocalTime time={filedAt} />, "Contact address": readable(contactEmail) }} />
      {confirmedAt ? (
        <p>The decision comes by mail. Your document is deleted then, or after {REVIEW_DAYS} days.</p>
      ) : (
        <p>
          {checkYourMail(ctx.config, contactEmail).text} If the address is wrong or the link has expired,{" "}
          <a href={routes.review}>file it again</a>.
        </p>
      )}
    </Section>
  );
}
