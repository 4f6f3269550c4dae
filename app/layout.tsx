import type { ReactNode } from "react";
import "./styles/base.css";
import "./styles/countdown.css";
import "./styles/forms.css";
import icon from "./styles/icon.svg";
import "./styles/layout.css";
import "./styles/lists.css";
import "./styles/rollout.css";
import "./styles/setup.css";

// Every response carries its own nonce, so no page can be rendered ahead of time.
export const dynamic = "force-dynamic";

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <head>
        <link rel="icon" href={icon.src} />
      </head>
      <body>{children}</body>
    </html>
  );
}
