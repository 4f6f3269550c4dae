import type { Config } from "@/lib/platform/config/config";
import type { Invitation, Team } from "@/lib/platform/generated/client";
import type { Message } from "@/lib/platform/mail/message";
import { routes } from "@/lib/platform/routes";
import { formatUtc } from "@/lib/platform/text/format";
import type { Member } from "./roles";

export function invitationMail(
  { APP_NAME, APP_URL }: Config,
  team: Team,
  { invitedBy, email, role, expiresAt }: Omit<Invitation, "id">,
): Message {
  return {
    subject: `You are invited to a team on ${APP_NAME}`,
    paragraphs: [
      `${invitedBy} invites you to join “${team.name}” with the role of ${role}.`,
      `Sign in as ${email}, or create an account for that address, and accept by ${formatUtc(expiresAt)}.`,
    ],
    action: { label: "See the invitation", url: APP_URL + routes.teams },
    closing: ["If you don't know the sender, ignore it. Anyone can make a team and give it any name."],
  };
}

export function removedMail({ APP_NAME }: Config, team: Team): Message {
  return {
    subject: `You were removed from a team on ${APP_NAME}`,
    paragraphs: [`You are no longer a member of “${team.name}”. Your account is otherwise unchanged.`],
  };
}

export function roleChangedMail({ APP_NAME }: Config, { team, role: from }: Member, to: string): Message {
  const ended = to === "member" ? " The invitations, override codes and API keys that you issued no longer work." : "";
  return {
    subject: `Your role in a team on ${APP_NAME} has changed`,
    paragraphs: [`In “${team.name}” your role is now ${to}. It was ${from}.${ended}`],
  };
}

export function teamDeletedMail({ APP_NAME }: Config, team: Team): Message {
  return {
    subject: `A team of yours on ${APP_NAME} was deleted`,
    paragraphs: [`An owner deleted “${team.name}”, with its rules and API keys. Your account is otherwise unchanged.`],
  };
}
