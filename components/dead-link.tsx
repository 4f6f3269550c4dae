import type { ReactNode } from "react";
import { Screen } from "./screen";

export function DeadLink({ href, label }: { href: string; label: string }): ReactNode {
  return (
    <Screen title="This link no longer works" lead="It has expired or was already used, or only part of it was copied.">
      <a className="button primary" href={href}>
        {label}
      </a>
    </Screen>
  );
}
