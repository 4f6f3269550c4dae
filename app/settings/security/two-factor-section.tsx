import { BackupCodesLeft } from "@/components/backup-codes-left";
import { Item, Items } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { Badge } from "@/components/notice";
import { Section } from "@/components/section";
import { TwoFactorOff } from "@/components/two-factor-off";
import { backupCodesLeft } from "@/lib/backup-codes/sets";
import { requiredBy } from "@/lib/mandates/mails";
import { mandatesOf } from "@/lib/mandates/mandates";
import { routes } from "@/lib/platform/routes";
import { authenticatorsOf } from "@/lib/totp/authenticators";
import type { Guarded } from "@/lib/web/session-guards";
import type { ReactNode } from "react";

export async function TwoFactorSection({ ctx, session }: Guarded): Promise<ReactNode> {
  if (!session.enrolled) return <TwoFactorOff />;
  const authenticators = await authenticatorsOf(ctx, session.user.id);
  const [mandate] = await mandatesOf(ctx, session.user.id);
  const keptOn = session.operator ? "Operators need it" : mandate && requiredBy(ctx.config, mandate);
  return (
    <Section title="Two-factor sign-in" aside={<Badge tone="success">On</Badge>}>
      <Items>
        {authenticators.map(({ id, lastUsedAt }) => (
          <Item
            key={id}
            title="Authenticator app"
            detail={
              <>
                Last used <LocalTime time={lastUsedAt} />
              </>
            }
          >
            <a className="button" href={routes.setup}>
              Replace
            </a>
          </Item>
        ))}
        <Item title="Backup codes" detail={<BackupCodesLeft left={await backupCodesLeft(ctx, session.user.id)} />}>
          <a className="button" href={routes.newBackupCodes}>
            Make new codes
          </a>
        </Item>
      </Items>
      <p className="divided">
        {keptOn ? (
          <span className="muted">{keptOn}, so it can’t be turned off.</span>
        ) : (
          <a href={routes.turnOff}>Turn off two-factor sign-in</a>
        )}
      </p>
    </Section>
  );
}
