import { Checkbox, TextArea } from "@/components/fields";
import { NumberField } from "@/components/number-fields";
import { LONGEST_KEY_DAYS } from "@/lib/teams/service-accounts/keys";
import type { ReactNode } from "react";

export function AllowlistField({ allowlist = [] }: { allowlist?: string[] }): ReactNode {
  return (
    <TextArea
      name="allowlist"
      label="Allowed addresses"
      rows={2}
      required={false}
      defaultValue={allowlist.join("\n")}
      hint="IPv4 and IPv6 addresses or ranges, such as 203.0.113.0/24 or 10.0.0.0 255.255.255.0. Empty allows any."
    />
  );
}

export function KeyTermsFields(): ReactNode {
  return (
    <>
      <Checkbox name="write" label="The key may also write, which lets it change the team's policy" />
      <NumberField
        name="lifetimeDays"
        label="The key expires after this many days"
        min={1}
        max={LONGEST_KEY_DAYS}
        defaultValue={90}
      />
    </>
  );
}
