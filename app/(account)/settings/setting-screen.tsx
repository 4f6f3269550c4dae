import { AppScreen } from "@/components/app-screen";
import { Form } from "@/components/form";
import { routes } from "@/lib/platform/routes";
import type { FormAction } from "@/lib/web/forms";
import type { ReactNode } from "react";

/** One change to the account, with the way back. */
export function SettingScreen({
  title,
  lead,
  action,
  children,
}: {
  title: string;
  lead: ReactNode;
  action: FormAction;
  children: ReactNode;
}): ReactNode {
  return (
    <AppScreen layout="narrow" title={title} lead={lead}>
      <Form action={action}>{children}</Form>
      <p className="divided">
        <a href={routes.security}>Back to security settings</a>
      </p>
    </AppScreen>
  );
}
