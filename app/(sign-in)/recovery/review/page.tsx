import { EmailField } from "@/components/forms/credential-fields";
import { FileField, TextArea } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Screen } from "@/components/frame/screen";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { LARGEST_DOCUMENT_MB } from "@/lib/recovery/reviews/document";
import { mayFileReview } from "@/lib/recovery/rules";
import { REVIEW_DAYS } from "@/lib/recovery/status";
import { translator } from "@/lib/web/language/language";
import { onward } from "@/lib/web/request/request";
import { requirePendingSignIn } from "@/lib/web/session/session-guards";
import { wordsFor } from "@/lib/web/wording";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { submitReview } from "../actions";

export default async function ReviewPage(): Promise<ReactNode> {
  const { ctx, session } = await requirePendingSignIn();
  const user = await ctx.db.user.findUniqueOrThrow({ where: { id: session.user.id } });
  const t = await translator();
  if (!(await mayFileReview(ctx, user))) redirect(await onward(routes.recovery));
  return (
    <Screen
      layout="wide"
      back={{ href: await onward(routes.recovery), label: t("review.other-ways-to-recover") }}
      title={t("review.title")}
      lead={t("review.lead", { email: readable(user.email) })}
    >
      <Form action={submitReview}>
        <EmailField label={t("common.contact-address")} autoComplete="email" hint={t("review.contact-hint")} />
        <TextArea name="statement" label={t("review.statement")} hint={t("review.statement-hint")} />
        <FileField
          name="document"
          label={t("review.document")}
          accept="image/jpeg,image/png,application/pdf"
          largestBytes={LARGEST_DOCUMENT_MB * 2 ** 20}
          tooLarge={wordsFor(t, refused("document-too-large")).text}
          hint={t("review.document-hint", { limit: LARGEST_DOCUMENT_MB, days: REVIEW_DAYS })}
        />
        <Submit>{t("review.send-for-review")}</Submit>
      </Form>
    </Screen>
  );
}
