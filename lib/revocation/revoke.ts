import { announce } from "@/lib/accounts/announce";
import type { Session } from "@/lib/accounts/sessions/sessions";
import type { Subject } from "@/lib/platform/audit/events";
import type { Transaction } from "@/lib/platform/context";
import type { Phrase } from "@/lib/platform/language/translator";
import type { Notice } from "@/lib/platform/mail/notices";
import { sendNotice } from "@/lib/platform/mail/notices";
import type { Revocation } from "./holdings";
import { END } from "./holdings";
import type { Fates, Holding, Reason } from "./reasons";
import { REASONS } from "./reasons";

interface Occasion {
  /** The session in which the user asked for it. */
  by?: Session;
  /** Announced afterwards, with a paragraph for each thing that they would not expect to have lost. A function is for one that holds a new link. */
  notice?: Notice | (() => Promise<Notice>);
  /** Another address that is to get the same notice. */
  alsoTo?: string | null;
}

/** The one end of access: does what the table says for this reason. The caller holds the account's lock. */
export async function revokeAccess(
  tx: Transaction,
  user: Subject | "everyone",
  reason: Reason,
  { by, notice, alsoTo }: Occasion = {},
): Promise<void> {
  const losses: Phrase[] = [];
  const whose = user === "everyone" ? {} : { userId: user.id };
  const isUntold = !notice && reason !== "disabled" && reason !== "deleted";
  const revocation = { tx, whose, by, isUntold, tell: (paragraph: Phrase) => void losses.push(paragraph) };
  for (const holding of Object.keys(END) as Holding[]) await apply(revocation, holding, REASONS[reason][holding]);
  if (!notice || user === "everyone") return;
  const made = typeof notice === "function" ? await notice() : notice;
  const whole = { ...made, paragraphs: [...made.paragraphs, ...losses] };
  await announce(tx, user, whole);
  if (alsoTo) await sendNotice(tx, user, whole, alsoTo);
}

async function apply<Kind extends Holding>(
  revocation: Revocation,
  holding: Kind,
  fate: Fates[Kind] | "keep",
): Promise<void> {
  if (fate !== "keep") await END[holding](revocation, fate);
}
