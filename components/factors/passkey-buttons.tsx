"use client";

import { Notice } from "@/components/display/notice";
import { FormContext } from "@/components/forms/form";
import { useHydrated } from "@/components/forms/use-hydrated";
import { useFrameWords } from "@/components/frame/site-frame";
import type { Patterns } from "@/lib/platform/language/translator";
import type { PromptOptions } from "@/lib/web/forms/forms";
import type {
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
} from "@simplewebauthn/browser";
import { unstable_rethrow } from "next/navigation";
import { useContext, useEffect, useRef, useState, type ReactNode } from "react";
import { useForgetUnknownPasskey } from "./passkey-signals";

/** A little less than a challenge lasts. */
const OFFER_MS = 9 * 60_000;

type Library = typeof import("@simplewebauthn/browser");
type Source<Options> = () => Promise<PromptOptions<Options>>;

interface ButtonProps<Options> {
  getOptions: Source<Options>;
  primary?: boolean;
  words: Patterns<"passkey-prompt">;
}

export function PasskeyAnswer(props: ButtonProps<PublicKeyCredentialRequestOptionsJSON>): ReactNode {
  return <PasskeyButton {...props} label={props.words.use} prompt={authenticate} needs="password" />;
}

export function PasskeyRegistration(props: ButtonProps<PublicKeyCredentialCreationOptionsJSON>): ReactNode {
  return (
    <PasskeyButton
      {...props}
      label={props.words.add}
      prompt={(library, optionsJSON) => library.startRegistration({ optionsJSON })}
    />
  );
}

/** Also offers passkeys through the autofill of the form's e-mail field. */
export function PasskeySignIn({ words }: { words: Patterns<"passkey-prompt"> }): ReactNode {
  useForgetUnknownPasskey();
  return (
    <PasskeyButton
      getOptions={fetchSignInOptions}
      words={words}
      label={words.use}
      prompt={authenticate}
      unbidden={offerThroughAutofill}
    />
  );
}

/** Tells its form's action that this device can keep a passkey. None works for a site that has only an IP address. */
export function CanMakePasskey(): ReactNode {
  const [can, setCan] = useState(false);
  useEffect(() => {
    if (/^[\d.]+$|^\[/.test(location.hostname)) return;
    window.PublicKeyCredential?.isUserVerifyingPlatformAuthenticatorAvailable().then(setCan, () => undefined);
  }, []);
  return can && <input type="hidden" name="can-make-passkey" value="1" />;
}

interface PasskeyButtonProps<Options> extends ButtonProps<Options> {
  label: string;
  prompt: (library: Library, options: Options) => Promise<object>;
  /** A field that must be filled in first, if the form has it. */
  needs?: string;
  /** Runs at once. Its failures are not shown, since the user asked for nothing. */
  unbidden?: (library: Library, signal: AbortSignal) => Promise<object | undefined>;
}

/** Runs the browser's prompt, then submits the surrounding form with the result as `passkey`. */
function PasskeyButton<Options>({
  getOptions,
  primary,
  words,
  label,
  prompt,
  needs,
  unbidden,
}: PasskeyButtonProps<Options>): ReactNode {
  const { pending } = useContext(FormContext);
  const { offline } = useFrameWords().form;
  const [prompting, setPrompting] = useState(false);
  const [trouble, setTrouble] = useState<string>();
  const [offers, setOffers] = useState(0);
  const carrier = useRef<HTMLInputElement>(null);

  useEffect(() => {
    if (!unbidden) return;
    const leaving = new AbortController();
    loadLibrary()
      .then((library) => unbidden(library, leaving.signal))
      .then((credential) => credential && submit(carrier.current, credential))
      .catch(() => undefined);
    const renewal = setTimeout(() => setOffers(offers + 1), OFFER_MS);
    return () => {
      clearTimeout(renewal);
      leaving.abort();
    };
  }, [unbidden, offers]);

  async function run(): Promise<void> {
    const needed = needs && carrier.current?.form?.elements.namedItem(needs);
    if (needed instanceof HTMLInputElement && !needed.reportValidity()) return;
    setTrouble(undefined);
    setPrompting(true);
    try {
      const library = await loadLibrary();
      if (!library.browserSupportsWebAuthn())
        return setTrouble(window.isSecureContext ? words.unsupported : words.insecure);
      const answer = await getOptions();
      if ("error" in answer) return setTrouble(answer.error.text);
      submit(carrier.current, await prompt(library, answer.options));
    } catch (error) {
      unstable_rethrow(error);
      const causes: Record<string, string> = {
        NotAllowedError: words.cancelled,
        InvalidStateError: words.duplicate,
        SecurityError: words.elsewhere,
        TypeError: offline,
      };
      setTrouble(causes[(error as Error).name] ?? words.failed);
      // The prompt took the place of the standing offer.
      setOffers(offers + 1);
    } finally {
      setPrompting(false);
    }
  }

  return (
    <>
      {trouble && !pending && <Notice tone="warning">{trouble}</Notice>}
      <input ref={carrier} type="hidden" name="passkey" />
      <button
        type="button"
        className={`button needs-script ${primary ? "primary" : ""}`}
        data-icon="passkey"
        disabled={!useHydrated()}
        aria-busy={prompting || (primary && pending)}
        onClick={run}
      >
        {label}
      </button>
      {primary && <noscript>{words["needs-script"]}</noscript>}
    </>
  );
}

/** The form's other required fields are for the other ways of answering. */
function submit(carrier: HTMLInputElement | null, credential: object): void {
  if (!carrier?.form) return;
  carrier.value = JSON.stringify(credential);
  carrier.form.noValidate = true;
  carrier.form.requestSubmit();
  carrier.form.noValidate = false;
  carrier.value = "";
}

function loadLibrary(): Promise<Library> {
  return import("@simplewebauthn/browser");
}

function authenticate(library: Library, optionsJSON: PublicKeyCredentialRequestOptionsJSON): Promise<object> {
  return library.startAuthentication({ optionsJSON });
}

async function fetchSignInOptions(): ReturnType<Source<PublicKeyCredentialRequestOptionsJSON>> {
  return (await fetch("/api/passkey-prompt", { method: "POST" })).json();
}

async function offerThroughAutofill(library: Library, signal: AbortSignal): Promise<object | undefined> {
  if (!(await library.browserSupportsWebAuthnAutofill())) return undefined;
  const answer = await fetchSignInOptions();
  if ("error" in answer || signal.aborted) return undefined;
  signal.addEventListener("abort", () => library.WebAuthnAbortService.cancelCeremony());
  return library.startAuthentication({ optionsJSON: answer.options, useBrowserAutofill: true });
}
