import { describeActor } from "@/lib/platform/audit/origin";
import type { Mandate, Team } from "@/lib/platform/generated/client";
import { listed, say, sentences } from "@/lib/platform/language/phrase";
import type { Phrase } from "@/lib/platform/language/translator";
import { readable } from "@/lib/platform/text/email";
import { mandateKind } from "@/lib/policy/mandates/mandates";
import { type Invited } from "@/lib/teams/invitations/send";
import { roleOf } from "@/lib/teams/roles";

export function invitedWords({ invited, members, unmailed }: Invited, outside: string[] = []): Phrase {
  const all = (emails: string[]): { emails: Phrase } => ({ emails: listed(emails.map(readable)) });
  return sentences(
    say("invite.sent", { count: invited.length - unmailed.length }),
    members.length > 0 && say("invite.already-here", all(members)),
    unmailed.length > 0 && say("invite.not-mailed", all(unmailed)),
    outside.length > 0 && say("invite.other-domains", all(outside)),
  );
}

export function invitedAs(invitedBy: string, role: string): Phrase {
  return say(`invitation.invited-as.${roleOf(role)}`, { inviter: describeActor(invitedBy) });
}

/** An operator vouched for the team under the name that it had then. */
export function verifiedWords({ name, vouchedName }: Team): Phrase {
  return vouchedName && vouchedName !== name
    ? say("invitation.verified-as", { name: vouchedName })
    : say("invitation.verified");
}

/** What joining would mean, a sentence for each rule. */
export function termsOf({ mandates, emailRecovery }: Team & { mandates: Mandate[] }): Phrase[] {
  return [
    ...mandates.map(({ kind, graceDays }) => say(`invitation.requires.${mandateKind(kind)}`, { days: graceDays })),
    ...(emailRecovery ? [] : [say("invitation.no-mail-recovery")]),
  ];
}

export function remindedWords({ reminded, skipped }: { reminded: number; skipped: number }): Phrase {
  return sentences(
    say("rollout.reminded", { count: reminded }),
    skipped > 0 && say("rollout.skipped", { count: skipped }),
  );
}

export function overrideCodeWords(readyAt: Date, now: Date): Phrase {
  return sentences(
    say("overrides.hand-over"),
    readyAt > now ? say("overrides.works-from", { time: readyAt }) : say("overrides.works-now"),
  );
}

/** `closing` names the apps that admit no other team. */
export function deletionWords(closing: string[]): Phrase {
  return sentences(
    say("membership.delete-warning"),
    closing.length > 0 && say("membership.delete-closes-apps", { apps: listed(closing) }),
  );
}
