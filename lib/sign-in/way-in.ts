import type { ExternalIdentity } from "@/lib/accounts/identities";
import type { Ticket } from "@/lib/accounts/sessions/sessions";
import type { Context } from "@/lib/platform/context";
import type { Outcome } from "@/lib/platform/outcome";
import type { BrowserState } from "./open-session";

/** One attempt to get a session, or a better one. */
interface SignInRequest extends BrowserState {
  field(name: string): string;
  /** Whom an outside provider has just vouched for. No client can send this. */
  externalIdentity?: ExternalIdentity;
}

/** A `trustToken` is for the browser to keep. */
export type SignedIn = Ticket & { trustToken?: string };

export type WayIn<Code extends string> = (ctx: Context, request: SignInRequest) => Promise<Outcome<Code, SignedIn>>;

/** Its refusals are worked out from `attempt`, so that one with no wording is a type error where it is shown. */
export function wayIn<Code extends string>(attempt: WayIn<Code>): WayIn<Code> {
  return attempt;
}
