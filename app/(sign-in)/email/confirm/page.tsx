import { Submit } from "@/components/form";
import { LinkScreen } from "@/components/link-screen";
import type { ReactNode } from "react";
import { confirmAddress } from "../actions";

export default function ConfirmEmailPage(): ReactNode {
  const ifDead = {
    advice:
      "You can ask for the change again in your security settings. The address must not belong to another account.",
  };
  return (
    <LinkScreen purpose="change-email" title="Confirm your new address" action={confirmAddress} ifDead={ifDead}>
      {({ email, account }) => (
        <>
          <p>
            The account {account} will sign in as <strong>{email}</strong>, and its mail will go there.
          </p>
          <Submit>Use this address</Submit>
        </>
      )}
    </LinkScreen>
  );
}
