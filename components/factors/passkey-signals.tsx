"use client";

import { FormContext } from "@/components/forms/form";
import type { AcceptedPasskeys } from "@/lib/factors/passkeys/registration";
import { type ReactNode, useContext, useEffect } from "react";

// The WebAuthn Signal API takes a passkey out of the browser's autofill. Where there is none, nothing happens.
interface Signals {
  signalAllAcceptedCredentials?(accepted: AcceptedPasskeys): Promise<void>;
  signalUnknownCredential?(unknown: { rpId: string; credentialId: string }): Promise<void>;
}

function signals(): Signals | undefined {
  return window.PublicKeyCredential as Signals | undefined;
}

/** Asks for the list only now: one that came with the page could be old, and the browser would drop a newer passkey. */
export function ForgetRemovedPasskeys({ getAccepted }: { getAccepted: () => Promise<AcceptedPasskeys> }): ReactNode {
  useEffect(() => {
    if (signals()?.signalAllAcceptedCredentials)
      getAccepted()
        .then((accepted) => signals()?.signalAllAcceptedCredentials?.(accepted))
        .catch(() => undefined);
  }, [getAccepted]);
  return null;
}

/** For one that was removed from another device, or went with a recovery or with its account. */
export function useForgetUnknownPasskey(): void {
  const { unknownPasskey } = useContext(FormContext);
  useEffect(() => {
    if (unknownPasskey)
      signals()
        ?.signalUnknownCredential?.(unknownPasskey)
        .catch(() => undefined);
  }, [unknownPasskey]);
}
