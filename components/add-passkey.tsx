import { newPasskeyOptions, savePasskey } from "@/app/settings/2fa/setup/actions";
import type { ReactNode } from "react";
import { Form } from "./form";
import { PasskeyRegistration } from "./passkey-buttons";

export function AddPasskey({ primary }: { primary?: boolean }): ReactNode {
  return (
    <Form action={savePasskey} className="stack tight">
      <PasskeyRegistration getOptions={newPasskeyOptions} primary={primary} />
    </Form>
  );
}
