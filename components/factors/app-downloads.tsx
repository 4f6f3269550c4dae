import { authenticatorApps } from "@/lib/factors/totp/apps";
import { phoneSystem } from "@/lib/platform/text/device";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export function AppDownloads({ userAgent }: { userAgent: string | null }): ReactNode {
  const t = useTranslator();
  return (
    <ul className="app-list small">
      {authenticatorApps(phoneSystem(userAgent)).map(({ name, downloads }) => (
        <li key={name} className="row">
          <strong>{name}</strong>
          {downloads.map(({ store, url }) => (
            <a key={url} href={url} target="_blank" rel="noreferrer" aria-label={`${name}: ${t.text(store)}`}>
              {t.text(store)}
            </a>
          ))}
        </li>
      ))}
    </ul>
  );
}
