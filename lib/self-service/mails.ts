import type { EventType } from "@/lib/platform/audit/events";
import type { Config } from "@/lib/platform/config/config";
import { say, sentences } from "@/lib/platform/language/phrase";
import type { Phrase } from "@/lib/platform/language/translator";
import type { Notice } from "@/lib/platform/mail/notices";
import { takeBackAccount } from "@/lib/platform/mail/phrases";
import type { FactorKind } from "@/lib/platform/methods";

function factorNotice(config: Config, event: EventType, subject: Phrase, effect: Phrase): Notice {
  return {
    event,
    subject,
    paragraphs: [sentences(effect, say("mail.others-signed-out"))],
    ifNotYou: takeBackAccount(config),
  };
}

export function enabledNotice(config: Config): Notice {
  return factorNotice(config, "two-factor.enabled", say("mail.factor-on.subject"), say("mail.factor-on.body"));
}

export function addedNotice(config: Config, kind: FactorKind, name: string): Notice {
  const effect = say("mail.factor-added.body", { kind: say(`factor.${kind}`), name });
  return factorNotice(config, "two-factor.added", say("mail.factor-added.subject"), effect);
}

export function removedNotice(config: Config, kind: FactorKind, name: string): Notice {
  const effect = say("mail.factor-removed.body", { kind: say(`factor.${kind}`), name });
  return factorNotice(config, "two-factor.removed", say("mail.factor-removed.subject"), effect);
}

export function replacedNotice(config: Config, name: string): Notice {
  const effect = say("mail.factor-replaced.body", { name });
  return factorNotice(config, "two-factor.replaced", say("mail.factor-replaced.subject"), effect);
}

export function turnedOffNotice(config: Config): Notice {
  return factorNotice(config, "two-factor.disabled", say("mail.factor-off.subject"), say("mail.factor-off.body"));
}

export function codesRenewedNotice(config: Config): Notice {
  return factorNotice(
    config,
    "backup-codes.renewed",
    say("mail.codes-renewed.subject"),
    say("mail.codes-renewed.body"),
  );
}
