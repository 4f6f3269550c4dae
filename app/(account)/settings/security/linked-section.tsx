import { Section } from "@/components/display/section";
import { IdentityItem } from "@/components/factors/identity-item";
import { ProviderButtons } from "@/components/factors/provider-buttons";
import { Confirm } from "@/components/forms/confirm";
import { Items } from "@/components/lists/items";
import { identitiesOf } from "@/lib/accounts/identities";
import { providersOn } from "@/lib/platform/config/external-providers";
import { translator } from "@/lib/web/language/language";
import type { Guarded } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { removeLink, startLink } from "../link/actions";

export async function LinkedSection({ ctx, session }: Guarded): Promise<ReactNode> {
  const identities = await identitiesOf(ctx, session.user.id);
  const t = await translator();
  if (identities.length + providersOn(ctx.config).length === 0) return null;
  return (
    <Section title={t("linked.linked-accounts")}>
      <Items empty={t("linked.none")}>
        {identities.map((identity) => (
          <IdentityItem key={identity.id} identity={identity}>
            <Confirm
              action={removeLink}
              hidden={{ identity: identity.id }}
              label={t("linked.unlink")}
              confirm={t("linked.unlink-this-account")}
            >
              {t("linked.unlink-warning")}
            </Confirm>
          </IdentityItem>
        ))}
      </Items>
      <ProviderButtons action={startLink} verb="link" />
    </Section>
  );
}
