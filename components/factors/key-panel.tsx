import { CopyButton } from "@/components/forms/script-buttons";
import { inGroupsOfFour } from "@/lib/platform/text/format";
import type { KeyOffer } from "@/lib/self-service/enrolment";
import { useTranslator } from "@/lib/web/language/language";
import { QRCodeSVG } from "qrcode.react";
import type { ReactNode } from "react";

/** The QR code is dark on white with a quiet zone in both themes, since many scanners read nothing else. */
export function KeyPanel({ uri, manualKey }: Pick<KeyOffer, "uri" | "manualKey">): ReactNode {
  const t = useTranslator();
  return (
    <div className="key-panel">
      <a className="button open" data-icon="phone" href={uri}>
        {t("setup.open-in-your-app")}
      </a>
      <p className="on-phone muted">{t("setup.other-device")}</p>
      <QRCodeSVG value={uri} size={216} level="M" marginSize={4} role="img" aria-label={t("setup.qr-code")} />
      <div className="key stack tight">
        <p>{t("setup.cant-scan-it")}</p>
        <code className="secret">{inGroupsOfFour(manualKey, " ")}</code>
        <CopyButton text={manualKey} words={t.patterns("copy")}>
          {t("setup.copy-key")}
        </CopyButton>
      </div>
    </div>
  );
}
