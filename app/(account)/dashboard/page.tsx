import { AppScreen } from "@/components/app-screen";
import { BackupCodesLeft } from "@/components/backup-codes-left";
import { Badge } from "@/components/notice";
import { Section } from "@/components/section";
import { backupCodesLeft } from "@/lib/factors/backup-codes/sets";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { requireSession } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { TwoFactorOff } from "../settings/2fa/two-factor-off";
import { Invitations } from "../teams/invitations";

export default async function DashboardPage(): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const lead = (
    <>
      Signed in as <strong>{readable(session.user.email)}</strong>
    </>
  );
  return (
    <AppScreen title="Dashboard" lead={lead}>
      {session.enrolled ? (
        <Section title="Two-factor sign-in" aside={<Badge tone="success">On</Badge>}>
          <BackupCodesLeft left={await backupCodesLeft(ctx, session.user.id)} />
          <a className="button" href={routes.security}>
            Security settings
          </a>
        </Section>
      ) : (
        <TwoFactorOff />
      )}
      <Invitations ctx={ctx} session={session} />
    </AppScreen>
  );
}
