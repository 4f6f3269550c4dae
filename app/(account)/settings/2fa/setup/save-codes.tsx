import { AppScreen } from "@/components/app-screen";
import { Notice, Said } from "@/components/display/notice";
import { Checkbox } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { CopyButton, PrintButton } from "@/components/forms/script-buttons";
import { predecessorOf } from "@/lib/factors/backup-codes/sets";
import { readable } from "@/lib/platform/text/email";
import { oneLine } from "@/lib/platform/text/typed";
import { showBackupCodes } from "@/lib/self-service/backup-codes";
import { translator } from "@/lib/web/language/language";
import { destination } from "@/lib/web/request/destination";
import { requestedNext } from "@/lib/web/request/request";
import type { Guarded } from "@/lib/web/session/session-guards";
import { wordsFor } from "@/lib/web/wording";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { acknowledgeCodes } from "./actions";
import { SetupSteps } from "./steps";

export async function SaveCodes({ ctx, session }: Guarded): Promise<ReactNode> {
  const shown = await showBackupCodes(ctx, session);
  const t = await translator();
  if (!shown.ok && shown.code !== "too-many-sets") redirect(destination(await requestedNext()));
  const frame = {
    layout: "wide",
    title: t("save-codes.title"),
    above: (await predecessorOf(ctx, session.user.id)) === "nothing" && <SetupSteps current={1} />,
  } as const;
  if (!shown.ok) {
    return (
      <AppScreen {...frame}>
        <Notice tone="danger">
          <Said words={wordsFor(t, shown)} />
        </Notice>
      </AppScreen>
    );
  }

  const account = { email: readable(session.user.email), url: ctx.config.APP_URL };
  const file = [t("save-codes.file-title", account), t("save-codes.file-note"), "", ...shown.codes, ""].join("\r\n");
  return (
    <AppScreen {...frame} lead={t("save-codes.lead", account)}>
      {shown.followsAnother && <Notice tone="warning">{t.rich("save-codes.new-set")}</Notice>}
      <ul className="backup-codes" dir="ltr" aria-label={t("common.backup-codes")}>
        {shown.codes.map((code) => (
          <li key={code}>
            <code>{code}</code>{" "}
          </li>
        ))}
      </ul>
      <div className="row not-printed">
        <CopyButton words={t.patterns("copy")} text={shown.codes.join("\n")}>
          {t("save-codes.copy-codes")}
        </CopyButton>
        <a
          className="button"
          data-icon="download"
          download={`${oneLine(t("save-codes.file-name"))}.txt`}
          href={`data:text/plain;charset=utf-8,${encodeURIComponent(file)}`}
        >
          {t("save-codes.download")}
        </a>
        <PrintButton>{t("save-codes.print")}</PrintButton>
      </div>
      <Form action={acknowledgeCodes} hidden={{ set: shown.setId }} className="stack not-printed">
        <Notice tone="warning">
          {t("save-codes.only-now")} {t("save-codes.language-too")}
        </Notice>
        <Checkbox name="acknowledged" label={t("save-codes.acknowledge")} required />
        <Submit>{t("common.continue")}</Submit>
      </Form>
    </AppScreen>
  );
}
