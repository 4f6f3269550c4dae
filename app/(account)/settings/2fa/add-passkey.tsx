import { Form } from "@/components/form";
import { PasskeyRegistration } from "@/components/passkey-buttons";
import type { ReactNode } from "react";
import { newPasskeyOptions, savePasskey } from "./setup/actions";

export function AddPasskey({ primary }: { primary?: boolean }): ReactNode {
  return (
    <Form action={savePasskey} className="stack tight">
      <PasskeyRegistration getOptions={newPasskeyOptions} primary={primary} />
    </Form>
  );
}
