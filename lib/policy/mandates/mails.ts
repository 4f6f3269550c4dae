import { DAY } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import type { Context } from "@/lib/platform/context";
import type { Message } from "@/lib/platform/mail/message";
import { routes } from "@/lib/platform/routes";
import { formatDuration, formatUtc, plural } from "@/lib/platform/text/format";
import type { MandateKind, UsersMandate } from "./mandates";

/** What each kind of mandate asks for, in a sentence such as "Acme requires …". */
export const REQUIREMENTS: Record<MandateKind, string> = { "2fa": "two-factor sign-in", passkey: "a passkey" };

export function setupPath(kind: MandateKind): string {
  return kind === "passkey" ? routes.addPasskey : routes.setup;
}

export function requiredBy(config: Config, { teamName, kind }: Pick<UsersMandate, "teamName" | "kind">): string {
  return `${teamName ? `Your team “${teamName}”` : config.APP_NAME} requires ${REQUIREMENTS[kind]}`;
}

export function reminderMail({ config, clock }: Context, mandate: UsersMandate): Message {
  const leftMs = mandate.deadline.getTime() - clock().getTime();
  const left = leftMs > DAY / 2 ? plural(Math.round(leftMs / DAY), "day") : formatDuration(leftMs);
  return {
    subject: `Set up ${REQUIREMENTS[mandate.kind]} ${leftMs > 0 ? `within ${left}` : "now"}`,
    paragraphs: [
      `${requiredBy(config, mandate)}.`,
      `${leftMs > 0 ? `From ${formatUtc(mandate.deadline)}, you` : "You"} can't use your ${config.APP_NAME} account until you have set it up. It takes a few minutes.`,
    ],
    action: { label: "Set it up", url: config.APP_URL + setupPath(mandate.kind) },
  };
}
