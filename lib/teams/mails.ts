import type { Config } from "@/lib/platform/config/config";
import type { ServiceAccount, Team } from "@/lib/platform/generated/client";
import { say, sentences } from "@/lib/platform/language/phrase";
import type { Mail } from "@/lib/platform/mail/message";
import { routes } from "@/lib/platform/routes";
import type { Member } from "./roles";
import { roleName } from "./roles";

export function removedMail(team: Team): Mail {
  return {
    subject: say("mail.removed.subject"),
    paragraphs: [say("mail.removed.body", { team: team.name })],
  };
}

export function roleChangedMail({ team, role: from }: Member, to: string): Mail {
  return {
    subject: say("mail.role-changed.subject"),
    paragraphs: [
      sentences(
        say("mail.role-changed.body", { team: team.name, from: roleName(from), to: roleName(to) }),
        to === "member" && say("mail.role-changed.demoted"),
      ),
    ],
  };
}

export function teamDeletedMail(team: Team): Mail {
  return {
    subject: say("mail.team-deleted.subject"),
    paragraphs: [say("mail.team-deleted.body", { team: team.name })],
  };
}

/** A reminder from a team that requires nothing. */
export function encouragementMail({ APP_URL }: Config, team: Team): Mail {
  return {
    subject: say("mail.encouragement.subject"),
    paragraphs: [say("mail.encouragement.body", { team: team.name })],
    action: { label: say("common.set-it-up"), url: APP_URL + routes.setup },
  };
}

export function keySuspendedMail(
  { APP_URL }: Config,
  { id, name, team }: ServiceAccount & { team: Team },
  hint: string,
): Mail {
  return {
    subject: say("mail.key-suspended.subject"),
    paragraphs: [say("mail.key-suspended.body", { key: `${hint}…`, name, team: team.name })],
    action: {
      label: say("team-page.service-accounts"),
      url: APP_URL + routes.team(team.slug, `service-accounts/${id}`),
    },
  };
}
