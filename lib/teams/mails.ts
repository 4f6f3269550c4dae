import type { Config } from "@/lib/platform/config/config";
import type { Team } from "@/lib/platform/generated/client";
import { say, sentences } from "@/lib/platform/language/phrase";
import type { Mail } from "@/lib/platform/mail/message";
import { routes } from "@/lib/platform/routes";
import { firstFew } from "@/lib/platform/text/format";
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

export function issuedStoppedMail(
  { APP_URL }: Config,
  email: string,
  { team, keys, invited }: { team: Team; keys: string[]; invited: string[] },
): Mail {
  const about = { team: team.name, email };
  return {
    subject: say("mail.issued-stopped.subject"),
    paragraphs: [
      ...(keys.length > 0 ? [say("mail.issued-stopped.keys", { ...about, list: firstFew(keys) })] : []),
      ...(invited.length > 0 ? [say("mail.issued-stopped.invitations", { ...about, list: firstFew(invited) })] : []),
    ],
    action:
      keys.length > 0
        ? { label: say("team-page.service-accounts"), url: APP_URL + routes.team(team.slug, "service-accounts") }
        : { label: say("common.invite-people"), url: APP_URL + routes.team(team.slug, "invite") },
  };
}
