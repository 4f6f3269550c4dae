import { ConsoleScreen } from "@/app/(console)/admin/console-screen";
import { ButtonLink } from "@/components/display/button-link";
import { LocalTime } from "@/components/display/local-time";
import { Notice } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { TextArea } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Facts } from "@/components/lists/items";
import { findReview } from "@/lib/operator/reviews";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { formatDuration } from "@/lib/platform/text/format";
import { cleanField } from "@/lib/platform/text/typed";
import { recoveryRules } from "@/lib/recovery/rules";
import { requireOperator } from "@/lib/web/session/session-guards";
import { plainWords } from "@/lib/web/wording";
import type { ReactNode } from "react";
import { decide } from "../actions";

export default async function ReviewPage({ params }: PageProps<"/admin/reviews/[id]">): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  const review = await findReview(ctx, cleanField((await params).id));
  if (!review)
    return (
      <ConsoleScreen tab={routes.adminReviews} title="Review not found" lead={plainWords(refused("review-gone"))} />
    );

  const { user, filedAt } = review;
  const document = `${routes.adminReview(review.id)}/document`;
  const wait = formatDuration((await recoveryRules(ctx, user)).waitMs);
  return (
    <ConsoleScreen
      tab={routes.adminReviews}
      title="Identity review"
      lead="Whoever filed this had the account's password, or a linked account or mailed link in its place."
    >
      <Section title="The request">
        <Facts
          facts={{
            Account: <a href={routes.adminUser(user.id)}>{readable(user.email)}</a>,
            "Contact address": readable(review.contactEmail),
            ...(user.contestedAt && { "Contested since": <LocalTime time={user.contestedAt} /> }),
            Filed: <LocalTime time={filedAt} />,
            From: review.origin,
            ...(user.mailedInAt && { "Signed in by a mailed link": <LocalTime time={user.mailedInAt} /> }),
            ...(user.passwordResetAt && { "Password reset": <LocalTime time={user.passwordResetAt} /> }),
            Statement: review.statement,
          }}
        />
      </Section>
      <Section title="The ID">
        {user.legalNameSetAt ? (
          <Facts
            facts={{
              "Legal name on record": <strong>{user.legalName}</strong>,
              Recorded: (
                <>
                  <LocalTime time={user.legalNameSetAt} /> (
                  {formatDuration(ctx.clock().getTime() - user.legalNameSetAt.getTime())} ago)
                </>
              ),
            }}
          />
        ) : (
          <Notice tone="warning">
            This account has no legal name on record, so an ID alone proves nothing: anyone has one. Approve only if
            something else ties this person to the account.
          </Notice>
        )}
        {review.documentType.startsWith("image/") ? (
          // eslint-disable-next-line @next/next/no-img-element -- Next's image component needs inline styles and would cache the ID.
          <img className="document" src={document} alt="The ID that was sent" />
        ) : (
          <>
            <p>
              The PDF comes from a stranger, so it is not shown here. Open it in a viewer that runs no scripts, and
              delete your copy afterwards.
            </p>
            <ButtonLink href={document}>Download the PDF</ButtonLink>
          </>
        )}
      </Section>
      <Section title="Your decision">
        <p>
          Either way the document is deleted. Approval starts a wait of {wait}, which the account’s owner can cancel.
          After it, the applicant replaces the second factor and the account signs in as {readable(review.contactEmail)}
          .
        </p>
        <Form action={decide} hidden={{ review: review.id }}>
          <TextArea
            name="otherChecks"
            label="What else did you check?"
            required={false}
            rows={2}
            hint={user.legalName ? "Optional." : "Needed to approve."}
          />
          <TextArea
            name="reason"
            label="Reason"
            required={false}
            rows={2}
            hint="Needed to decline, and then the applicant reads it. Optional if you approve."
          />
          <div className="row">
            <Submit look="plain" choice="decline">
              Decline
            </Submit>
            <Submit choice="approve">Approve</Submit>
          </div>
        </Form>
      </Section>
    </ConsoleScreen>
  );
}
