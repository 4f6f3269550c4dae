import { AppScreen } from "@/components/app-screen";
import { Badge } from "@/components/notice";
import { Section } from "@/components/section";
import { backupCodesLeft } from "@/lib/backup-codes/sets";
import { plural } from "@/lib/platform/format";
import { routes } from "@/lib/platform/routes";
import { requireSession } from "@/lib/web/session-guards";
import type { ReactNode } from "react";

export default async function DashboardPage(): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const lead = (
    <>
      Signed in as <strong>{session.user.email}</strong>
    </>
  );
  return (
    <AppScreen title="Dashboard" lead={lead}>
      {session.enrolled ? (
        <Section title="Two-factor sign-in" aside={<Badge tone="success">On</Badge>}>
          <p>You have {plural(await backupCodesLeft(ctx, session.user.id), "backup code")} left.</p>
        </Section>
      ) : (
        <Section title="Two-factor sign-in" aside={<Badge tone="warning">Off</Badge>}>
          <p>Anyone who learns your password can sign in as you. A code from an app on your phone stops that.</p>
          <a className="button primary" href={routes.setup}>
            Set up two-factor sign-in
          </a>
        </Section>
      )}
    </AppScreen>
  );
}
