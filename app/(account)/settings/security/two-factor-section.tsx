import { BackupCodesLeft } from "@/components/backup-codes-left";
import { Item, Items } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { Badge } from "@/components/notice";
import { Section } from "@/components/section";
import { backupCodesLeft } from "@/lib/factors/backup-codes/sets";
import { devicesOf, factors } from "@/lib/factors/kinds";
import { MOST_APPS } from "@/lib/factors/totp/authenticators";
import { routes, withQuery } from "@/lib/platform/routes";
import { requiredBy } from "@/lib/policy/mandates/mails";
import { mandatesOf } from "@/lib/policy/mandates/mandates";
import type { Guarded } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { AddPasskey } from "../2fa/add-passkey";
import { TwoFactorOff } from "../2fa/two-factor-off";

export async function TwoFactorSection({ ctx, session }: Guarded): Promise<ReactNode> {
  if (!session.enrolled) return <TwoFactorOff />;
  const devices = await devicesOf(ctx, session.user.id);
  const roomForApp = !session.passkeyDue && devices.filter(({ kind }) => kind === "totp").length < MOST_APPS;
  const [mandate] = await mandatesOf(ctx, session.user.id);
  const keptOn = session.operator ? "Operators need it" : mandate && requiredBy(ctx.config, mandate);
  return (
    <Section title="Two-factor sign-in" aside={<Badge tone="success">On</Badge>}>
      <Items>
        {devices.map(({ id, kind, name, lastUsedAt }) => (
          <Item
            key={id}
            title={name}
            detail={
              <>
                {factors[kind].label} · last used <LocalTime time={lastUsedAt} />
              </>
            }
          >
            {kind === "totp" && !session.passkeyDue && (
              <a className="button" href={withQuery(routes.setup, { replace: id })}>
                Replace
              </a>
            )}
            <a className="button" href={routes.device(id)} aria-label={`Rename or remove ${name}`}>
              Rename or remove
            </a>
          </Item>
        ))}
        <Item title="Backup codes" detail={<BackupCodesLeft left={await backupCodesLeft(ctx, session.user.id)} />}>
          <a className="button" href={routes.newBackupCodes}>
            Make new codes
          </a>
        </Item>
      </Items>
      <div className="row divided">
        <AddPasskey />
        {roomForApp && (
          <a className="button" href={withQuery(routes.setup, { replace: "none" })}>
            Add an authenticator app
          </a>
        )}
      </div>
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
