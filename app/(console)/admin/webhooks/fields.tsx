import { Checkbox, Field } from "@/components/forms/fields";
import type { Webhook } from "@/lib/platform/generated/client";
import type { ReactNode } from "react";

export function WebhookFields({ stored }: { stored?: Webhook }): ReactNode {
  return (
    <>
      <Field name="url" type="url" label="Address" hint="Redirects are not followed." defaultValue={stored?.url} />
      <Field
        name="types"
        label="Kinds of event"
        hint="Optional. Kinds such as session.started, or subjects such as recovery, with spaces between. With none, it gets all."
        required={false}
        defaultValue={stored?.types.join(" ")}
      />
      <Checkbox
        name="allowsHttp"
        label="Allow plain http, because it is on a private network"
        defaultChecked={stored?.allowsHttp}
      />
    </>
  );
}
