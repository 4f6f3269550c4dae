import { resendUsersInvitation } from "@/app/(console)/admin/users/[id]/actions";
import {
  changeDisabled,
  changeHighValue,
  deleteUsersAccount,
  endUsersSessions,
  liftUsersDuty,
  revokeUsersPassword,
  sendUsersReset,
} from "@/app/(console)/admin/users/actions";
import { Section } from "@/components/display/section";
import { ActionButton, Confirm } from "@/components/forms/confirm";
import { Item, Items } from "@/components/lists/items";
import { isActive } from "@/lib/accounts/active";
import { isInDoubt } from "@/lib/accounts/address/contest";
import { otherClaims } from "@/lib/accounts/address/displaced";
import { hasDirectoryPassword } from "@/lib/accounts/managed";
import { mayResetPassword } from "@/lib/accounts/passwords/allowed";
import { permits } from "@/lib/accounts/permissions";
import { countDevices } from "@/lib/accounts/sessions/devices";
import type { User } from "@/lib/platform/generated/client";
import { readable } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import { issuedBy } from "@/lib/teams/issued";
import { teamsOwnedAlone } from "@/lib/teams/members";
import type { Guarded } from "@/lib/web/session/session-guards";
import { stoppingWords } from "@/lib/web/wording/console";
import type { ReactNode } from "react";
import { settleAccount } from "../actions";

export async function AccessSection({ ctx, user }: Guarded & { user: User }): Promise<ReactNode> {
  const orphans = (await teamsOwnedAlone(ctx, user.id)).map(({ name }) => `“${name}”`).join(", ");
  const issued = await issuedBy(ctx, { userId: user.id });
  // Once it is in doubt, a section of its own offers these.
  const earlier = (await isInDoubt(ctx, user)) ? [] : await otherClaims(ctx, user);
  const inDirectory = hasDirectoryPassword(user);
  const mayReset = await mayResetPassword(ctx, user);
  const hidden = { user: user.id };
  const email = readable(user.email);
  return (
    <Section title="Access">
      <Items>
        <Item title="Sessions" detail={`${plural(await countDevices(ctx, user.id), "browser")} signed in`}>
          <Confirm
            action={endUsersSessions}
            hidden={hidden}
            label="End sessions"
            confirm="Sign the user out everywhere"
          >
            Every browser of {email} will have to sign in again, and loses its trust and its power to cancel a recovery.
          </Confirm>
        </Item>
        {!user.disabledAt && user.invitation && (
          <Item
            title="Invitation"
            detail={user.invitation === "sent" ? "They have not used it yet." : "It has not been sent yet."}
          >
            <ActionButton
              action={resendUsersInvitation}
              hidden={hidden}
              label={user.invitation === "sent" ? "Send it again" : "Send it"}
            />
          </Item>
        )}
        {isActive(user, ctx.clock()) && !user.invitation && mayReset && (
          <Item
            title="Password"
            detail={`Mails them a link to choose a new one${user.emailUnconfirmed ? ", which also confirms their address. It is not confirmed yet" : ""}.`}
          >
            <ActionButton action={sendUsersReset} hidden={hidden} label="Send a password reset" />
          </Item>
        )}
        <Item title="Stolen account" detail="Ends whatever someone else could have added to it.">
          <Confirm action={revokeUsersPassword} hidden={hidden} label="Take back" confirm="Take the account back">
            {inDirectory
              ? `Every browser and app of ${email} is signed out.`
              : `The password of ${email} stops working, and every browser and app is signed out.`}{" "}
            Its outside accounts are unlinked, their API keys are suspended, and their invitations are withdrawn.{" "}
            {!mayReset
              ? inDirectory && "Its password is the directory's, so change that there."
              : !isActive(user, ctx.clock())
                ? "Once the account is enabled, they can reset the password."
                : "They are mailed a link to choose a new password."}
          </Confirm>
        </Item>
        {earlier.map((claim) => (
          <Item
            key={claim}
            title="Moved lately"
            detail={`From ${readable(claim)}. If a thief did that, this is the way to take it back.`}
          >
            <Confirm
              action={settleAccount}
              hidden={{ ...hidden, claim }}
              label="Move back"
              confirm={`Give it to ${readable(claim)}`}
            >
              The account is taken back and returns to that address, whose owner sets a new password by mail. {email} is
              told, and can’t undo it.
            </Confirm>
          </Item>
        ))}
        {user.mustEnrolSince && (
          <Item
            title="Must enrol"
            detail={`They had a second factor before an import, and its key did not come along${user.managed ? ", or they were dormant in a team that they have left" : ""}.`}
          >
            <Confirm action={liftUsersDuty} hidden={hidden} label="Lift" confirm="Lift the duty to enrol">
              Their password alone will sign them in, unless the site or a team requires more.
            </Confirm>
          </Item>
        )}
        <Item
          title="High-value"
          detail={`A high-value account waits at least ${ctx.config.RECOVERY_WAIT_HIGH_VALUE_HOURS} hours for a recovery.`}
        >
          <ActionButton
            action={changeHighValue}
            hidden={{ ...hidden, on: String(!user.highValue) }}
            label={user.highValue ? "Remove the mark" : "Mark as high-value"}
          />
        </Item>
      </Items>
      {user.disabledBySource && user.sourceName && (
        <p className="muted small">
          The source {user.sourceName} disabled them. If you enable them and it still has them as a leaver, it will
          again.
        </p>
      )}
      {permits(ctx.actor, "disable", user).ok && (
        <div className="row divided">
          {user.disabledAt ? (
            <ActionButton action={changeDisabled} hidden={{ ...hidden, on: "false" }} label="Enable" />
          ) : (
            <Confirm
              action={changeDisabled}
              hidden={{ ...hidden, on: "true" }}
              label="Disable"
              confirm="Disable the account"
            >
              {email} is signed out everywhere and can’t sign in or recover until you enable the account again.
              {orphans && <strong> They are the only owner of {orphans}. Name another on the team’s page.</strong>}
              {issued.map((stopping) => ` ${stoppingWords(stopping)}`)}
            </Confirm>
          )}
          <Confirm action={deleteUsersAccount} hidden={hidden} label="Delete" confirm="Delete the account for good">
            This deletes {email} with its password, second factors and team memberships, and cannot be undone. Nobody
            gets the username {user.username} again.
            {user.sourceName && ` While the source ${user.sourceName} lists them, it makes them a new account.`}
          </Confirm>
        </div>
      )}
    </Section>
  );
}
