import { ButtonLink } from "@/components/display/button-link";
import { Form } from "@/components/forms/form";
import { peekLink, type LinkPurpose } from "@/lib/accounts/links";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import type { FormAction } from "@/lib/web/forms/forms";
import { translator } from "@/lib/web/language/language";
import { onward, queryParameter, requestContext } from "@/lib/web/request/request";
import { orUnavailable } from "@/lib/web/session/session-guards";
import type { ComponentProps, ReactNode } from "react";
import { Screen } from "./screen";

interface LinkScreenProps {
  purpose: LinkPurpose;
  title: string;
  lead?: string;
  action: FormAction;
  /** What to do about a dead link, and where. */
  ifDead: ComponentProps<typeof DeadLink>;
  /** The form's content, given the address that the link went to and that of its account. Both are as people read them. */
  children: (addresses: { email: string; account: string; userId: string | null }) => ReactNode;
}

/** The page that a mailed link opens. Opening it spends nothing; its button does. */
export async function LinkScreen({
  purpose,
  title,
  lead,
  action,
  ifDead,
  children,
}: LinkScreenProps): Promise<ReactNode> {
  const token = (await queryParameter("token")) ?? "";
  const ctx = await requestContext();
  const link = await orUnavailable(peekLink(ctx, purpose, token));
  if (!link) return <DeadLink {...ifDead} />;
  const user = link.userId ? await ctx.db.user.findUnique({ where: { id: link.userId } }) : null;
  return (
    <Screen title={title} lead={lead}>
      <Form action={action} hidden={{ token }}>
        {children({ email: readable(link.email), account: readable(user?.email ?? link.email), userId: link.userId })}
      </Form>
    </Screen>
  );
}

export async function DeadLink({
  advice,
  href = routes.login,
  label,
}: {
  advice: string;
  href?: string;
  label?: string;
}): Promise<ReactNode> {
  const t = await translator();
  return (
    <Screen title={t("dead-link.title")} icon="clock" lead={t("dead-link.lead")}>
      <p>{advice}</p>
      <ButtonLink href={await onward(href)} primary>
        {label ?? t("common.sign-in")}
      </ButtonLink>
    </Screen>
  );
}
