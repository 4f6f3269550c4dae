import { ActionButton } from "@/components/confirm";
import { Screen } from "@/components/screen";
import { Section } from "@/components/section";
import { routes, withQuery } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { formatDuration } from "@/lib/platform/text/format";
import { mayFileReview, recoveryRules } from "@/lib/recovery/rules";
import { recoveryStatus } from "@/lib/recovery/status";
import { requirePendingSignIn } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { askByEmail } from "./actions";
import { ReviewStatus, WaitStatus } from "./status";
import { TeamHelp } from "./team-help";

export default async function RecoveryPage(): Promise<ReactNode> {
  const { ctx, session } = await requirePendingSignIn();
  const { email, id } = session.user;
  const user = await ctx.db.user.findUniqueOrThrow({ where: { id } });
  const { byEmail, waitMs, closedBy } = await recoveryRules(ctx, user);
  const byReview = await mayFileReview(ctx, user);
  const { recovery, review } = await recoveryStatus(ctx, id);
  const wait = formatDuration(waitMs);

  return (
    <Screen
      layout="sections"
      title="Recover your account"
      lead={`For ${readable(email)}. Nothing here turns your present second factor off.`}
    >
      {recovery && <WaitStatus ctx={ctx} recovery={recovery} email={email} />}
      {review && <ReviewStatus ctx={ctx} review={review} />}

      <Section title="I have a backup code">
        <p>That gets you in at once, and then you can set up a new authenticator without spending another.</p>
        <a className="button primary" href={withQuery(routes.backupCode, { next: routes.setup })}>
          Enter a backup code
        </a>
      </Section>

      <TeamHelp ctx={ctx} user={user} />

      {byEmail && !recovery && (
        <Section title="I have no code, but I can read my mail">
          <p>
            You confirm a link sent to {readable(email)}, and then wait {wait}. The wait gives the real owner time to
            stop an impostor.
          </p>
          <ActionButton action={askByEmail} label="Mail me the link" />
        </Section>
      )}

      {byReview && !review && recovery?.via !== "operator" && (
        <Section title="I have no code, and I can't read my mail">
          <p>You send a government ID for an operator to review. If they approve it, a wait of {wait} follows.</p>
          <a className="button" href={routes.review}>
            Ask for an identity review
          </a>
        </Section>
      )}

      <Section title="None of these works">
        {session.operator ? (
          <p>
            An operator’s account can then be recovered only by someone who can run{" "}
            <code>sallyport operators reset</code> on the server.
          </p>
        ) : (
          <p>
            {closedBy.length > 0 && "A team of yours has turned off recovery by mail and by identity review. "}
            {user.contestedAt && "Another address claims this account, so it can’t be recovered by mail. "}
            Ask whoever runs {ctx.config.APP_NAME} for a reset. An operator can always reset your second factor,
            whatever your teams have set.
          </p>
        )}
      </Section>
      <p>
        <a href={routes.challenge}>Back to entering a code</a>
      </p>
    </Screen>
  );
}
