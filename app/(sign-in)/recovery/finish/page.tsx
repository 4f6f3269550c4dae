import { PasswordField } from "@/components/credential-fields";
import { Submit } from "@/components/form";
import { LinkScreen } from "@/components/link-screen";
import type { ReactNode } from "react";
import { finishRecovery } from "../actions";

export default function FinishRecoveryPage(): ReactNode {
  const ifDead = {
    advice:
      "Enter your password and choose “Lost your phone?”. If the recovery is still open, you can have the link sent again.",
  };
  return (
    <LinkScreen purpose="finish-recovery" title="Finish the recovery" action={finishRecovery} ifDead={ifDead}>
      {({ account }) => (
        <>
          <p>
            This signs <strong>{account}</strong> out of every browser. You then set up a new second factor in this one,
            so have your phone ready.
          </p>
          <PasswordField autoFocus />
          <Submit>Continue</Submit>
        </>
      )}
    </LinkScreen>
  );
}
