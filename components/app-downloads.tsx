import { authenticatorApps } from "@/lib/factors/totp/apps";
import { phoneSystem } from "@/lib/platform/text/device";
import type { ReactNode } from "react";

export function AppDownloads({ userAgent }: { userAgent: string | null }): ReactNode {
  return (
    <ul className="app-list small">
      {authenticatorApps(phoneSystem(userAgent)).map(({ name, downloads }) => (
        <li key={name} className="row">
          <strong>{name}</strong>
          {downloads.map(({ store, url }) => (
            <a key={store} href={url} target="_blank" rel="noreferrer" aria-label={`${name}: ${store}`}>
              {store}
            </a>
          ))}
        </li>
      ))}
    </ul>
  );
}
