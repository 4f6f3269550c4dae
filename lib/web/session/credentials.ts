import type { ExternalIdentity } from "@/lib/accounts/identities";
import type { Stage } from "@/lib/accounts/sessions/lifetime";
import { unlessOutage } from "@/lib/platform/database/outage";
import { cleanField } from "@/lib/platform/text/typed";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import type { WayIn } from "@/lib/sign-in/way-in";
import { WAYS_IN } from "@/lib/sign-in/ways-in";

import { type Ticket } from "@/lib/accounts/sessions/sessions";
import { type Outcome, type Refusal } from "@/lib/platform/outcome";
import {
  forget,
  keepBrowserToken,
  keepTrustToken,
  readDestination,
  readSessionToken,
  readTrustTokens,
} from "@/lib/web/request/cookies";
import { attemptFromAddress, currentSession, requestContext } from "@/lib/web/request/request";
import type { RefusalCode } from "@/lib/web/wording";
import { CredentialsSignin, type User } from "next-auth";
import type { Provider } from "next-auth/providers";
import Credentials from "next-auth/providers/credentials";

// Every check sits behind `authorize()`, because a provider's callback address can be posted to directly.
export type ProviderId = keyof typeof WAYS_IN;

export interface Admitted extends User {
  ticket: Ticket;
}

/** Carries a refusal through next-auth to the action that called it. */
export class Refused extends CredentialsSignin {
  constructor(readonly refusal: Refusal<RefusalCode>) {
    super();
    this.code = refusal.code;
  }
}

/** What a server action and the provider that it calls tell each other. No client can reach it. */
export interface Call {
  /** The session that the action's guard has just found. */
  guarded?: CurrentSession;
  /** Whom an outside provider has vouched for. */
  externalIdentity?: ExternalIdentity;
  /** Whether the user has asked to stay signed in. */
  stays?: boolean;
  stage?: Stage;
}

export const PROVIDER_IDS = Object.keys(WAYS_IN) as ProviderId[];

export function credentialsProvider(id: ProviderId, call: Call): Provider {
  return Credentials({
    id,
    async authorize(credentials): Promise<Admitted> {
      const outcome = await attempt(WAYS_IN[id], (name) => cleanField(credentials[name]), call);
      if (!outcome.ok) throw new Refused(outcome);
      const { token, stage, userId, stays } = outcome;
      call.stage = stage;
      return { ticket: { token, stage, userId, stays } };
    },
  });
}

async function attempt(
  wayIn: WayIn<RefusalCode>,
  field: (name: string) => string,
  { guarded, externalIdentity, stays }: Call,
): Promise<Outcome<RefusalCode, Ticket>> {
  const ctx = await requestContext();
  // The return from a provider has been counted, and an outside account that is not linked yet is no wrong guess.
  const admit = wayIn === WAYS_IN.outsider && externalIdentity ? unlessOutage : attemptFromAddress;
  return admit(ctx, async () => {
    const [token, trustTokens] = [await readSessionToken(), await readTrustTokens()];
    const held = token ? { token, session: guarded ?? (await currentSession()) } : undefined;
    const client = { ...ctx.client, browserToken: await keepBrowserToken() };
    const outcome = await wayIn({ ...ctx, client }, { field, externalIdentity, held, trustTokens, stays });
    if (outcome.ok && outcome.trustToken) await keepTrustToken(outcome.trustToken);
    if (outcome.ok && outcome.stage === "full" && (await readDestination())) await forget("destination");
    return outcome;
  });
}
