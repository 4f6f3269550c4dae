import { ButtonLink } from "@/components/display/button-link";
import { Section } from "@/components/display/section";
import { appsFor } from "@/lib/apps/access-facts";
import { routes } from "@/lib/platform/routes";
import { translator } from "@/lib/web/language/language";
import type { Guarded } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";

/** Left out for those who have no token, and no app that takes one. */
export async function TokensSection({ ctx, session }: Guarded): Promise<ReactNode> {
  const held = await ctx.db.personalToken.count({ where: { userId: session.user.id } });
  if (held === 0 && (await appsFor(ctx, session, "tokens")).length === 0) return null;
  const t = await translator();
  return (
    <Section title={t("tokens.title")}>
      <p className="muted">{t("tokens.lead")}</p>
      <div className="row">
        <ButtonLink href={routes.tokens}>{t("tokens.manage")}</ButtonLink>
      </div>
    </Section>
  );
}
