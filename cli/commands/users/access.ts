import { CommandFailure, orFail, report } from "@/cli/output";
import { onUser, withPlatform } from "@/cli/with-platform";
import { otherClaims } from "@/lib/accounts/address/displaced";
import { operatorAddresses } from "@/lib/accounts/disabled";
import { accountsClaimedBy, settleContest } from "@/lib/operator/contests";
import { revokePassword, sendPasswordReset } from "@/lib/operator/profiles";
import { setDisabled, signEveryoneOut } from "@/lib/operator/users";
import { commandLine } from "@/lib/platform/config/how-to-run";
import { refused } from "@/lib/platform/outcome";
import { normalizeEmail, readable } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import { issuedBy } from "@/lib/teams/issued";
import { teamsOwnedAlone } from "@/lib/teams/members";
import { stoppingWords } from "@/lib/web/wording/console";
import { type Command } from "commander";

export function accessCommands(users: Command): void {
  for (const [verb, disabled] of [
    ["disable", true],
    ["enable", false],
  ] as const)
    users
      .command(`${verb} <email>`)
      .description(disabled ? "sign someone out everywhere, and keep them out" : "let a disabled account sign in again")
      .action((typed: string) =>
        onUser(typed, async (ctx, { id, email, operator, disabledAt }) => {
          const stopping = disabled && !disabledAt ? await issuedBy(ctx, { userId: id }) : [];
          orFail(await setDisabled(ctx, id, disabled));
          const ownerless = disabled ? (await teamsOwnedAlone(ctx, id)).map(({ slug }) => slug) : [];
          const lines = [
            `${email} is ${verb}d.`,
            ...stopping.map(stoppingWords),
            ...ownerless.map(
              (slug) =>
                `The team ${slug} now has no owner who can sign in. Name one with: ${commandLine(`teams set-owner ${slug} EMAIL`)}`,
            ),
            ...(operator && (await operatorAddresses(ctx)).length === 0
              ? ["Nobody can open the console until you name or enable an operator."]
              : []),
          ];
          report(users, { email, disabled, ownerless }, lines.join("\n"));
        }),
      );

  users
    .command("reset-password <email>")
    .description("mail someone a link to choose a new password")
    .option("--revoke", "also take the account back: end the present one, and whatever a thief could have added")
    .action((typed: string, options: { revoke?: boolean }) =>
      onUser(typed, async (ctx, { id, email }) => {
        if (!options.revoke) orFail(await sendPasswordReset(ctx, id));
        const mailed = !options.revoke || orFail(await revokePassword(ctx, id)).mailedLink;
        const link = mailed ? `A link is on its way to ${email}.` : `${email} is disabled, and so gets no link.`;
        const moves = (await otherClaims(ctx, { id, email })).map(
          (claim) =>
            `\nIt was at ${claim} lately, which can still claim it. To end that, name the owner's address: ${commandLine("users settle EMAIL")}`,
        );
        report(users, { email }, options.revoke ? `${link} The old password no longer works.${moves.join("")}` : link);
      }),
    );

  users
    .command("settle <email>")
    .description("give an account that several addresses claim to this one")
    .action((typed: string) =>
      withPlatform(async (ctx) => {
        const email = normalizeEmail(typed);
        const [user, another] = await accountsClaimedBy(ctx, email);
        if (another)
          throw new CommandFailure(
            "several-claims",
            "That address claims several accounts. Settle each in the console.",
          );
        orFail(user ? await settleContest(ctx, user.id, email) : refused("no-claim"));
        report(
          users,
          { email },
          `The account belongs to ${readable(email)}, whose owner should now reset its password.`,
        );
      }),
    );
  users
    .command("sign-out-all")
    .description("end every session, every app's tokens and every trusted browser")
    .option("--links", "also end every mailed link, invitation and open recovery, for after a leak")
    .action(async ({ links }: { links?: boolean }) => {
      const sessions = await withPlatform((ctx) => signEveryoneOut(ctx, { links }));
      const also = links ? ", and every link, invitation and recovery" : "";
      report(users, { sessions }, `Ended ${plural(sessions, "session")}${also}.`);
    });
}
