import { Screen } from "@/components/screen";
import { routes } from "@/lib/platform/routes";
import type { ReactNode } from "react";

export default function NotFound(): ReactNode {
  return (
    <Screen title="Page not found" lead="There is nothing at this address, or it is not yours to see.">
      <a className="button primary" href={routes.dashboard}>
        Go to the dashboard
      </a>
    </Screen>
  );
}
