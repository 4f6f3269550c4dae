import { PasskeyRegistration } from "@/components/factors/passkey-buttons";
import { Form } from "@/components/forms/form";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { newPasskeyOptions, savePasskey } from "./setup/actions";

export function AddPasskey({ primary }: { primary?: boolean }): ReactNode {
  const t = useTranslator();
  return (
    <Form action={savePasskey} className="stack tight">
      <PasskeyRegistration words={t.patterns("passkey-prompt")} getOptions={newPasskeyOptions} primary={primary} />
    </Form>
  );
}
