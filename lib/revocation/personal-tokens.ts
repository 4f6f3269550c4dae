import { aboutApp, recordEvents } from "@/lib/platform/audit/events";
import type { Transaction } from "@/lib/platform/context";
import { listed, say } from "@/lib/platform/language/phrase";
import type { Phrase } from "@/lib/platform/language/translator";
import { queueMail } from "@/lib/platform/mail/queue";
import { routes } from "@/lib/platform/routes";

/** Their clients would just stop, so each holder is told which they were: by `tell`, or else in a mail of its own. */
export async function endPersonalTokens(
  tx: Transaction,
  where: { userId?: string; appId?: string },
  tell?: (paragraph: Phrase) => void,
): Promise<void> {
  const live = { ...where, expiresAt: { gt: tx.clock() } };
  const holders = await tx.db.user.findMany({
    where: { id: where.userId, personalTokens: { some: live } },
    select: {
      id: true,
      email: true,
      personalTokens: { where: live, include: { app: true }, orderBy: { name: "asc" } },
    },
  });
  await tx.db.personalToken.deleteMany({ where });
  for (const { id: userId, email, personalTokens } of holders) {
    await recordEvents(
      tx,
      personalTokens.map(({ name, app }) => ({
        type: "personal-token.revoked",
        userId,
        email,
        detail: { ...aboutApp(app), name },
      })),
    );
    const tokens = listed(personalTokens.map(({ name, app }) => say("tokens.named", { name, app: app.name })));
    const paragraph = say("mail.tokens-ended.body", { tokens, url: tx.config.APP_URL + routes.tokens });
    if (tell) tell(paragraph);
    else
      await queueMail(
        tx,
        email,
        { subject: say("mail.tokens-ended.subject"), paragraphs: [paragraph] },
        { priority: "bulk" },
      );
  }
}
