import type { Demand } from "@/lib/apps/access";
import type { AppWithTeams } from "@/lib/apps/apps";
import type { Context } from "@/lib/platform/context";
import type { Platform } from "@/lib/platform/platform";
import type { IncomingMessage, ServerResponse } from "node:http";

export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** Takes the requests that are its own, and gives undefined for any other. */
export type Mount = (request: IncomingMessage, response: ServerResponse) => Promise<void> | undefined;

/** A way for apps to ask who someone is. It decides nothing itself: `decideAccess` does. */
export interface Protocol {
  /** Answers ahead of everything else that the listener does, and so sees a request as it was sent. */
  mountBare?(platform: Platform): Mount;
  /** Answers where a page would: stamped, limited and logged. `showPage` draws one of ours. */
  mount?(platform: Platform, showPage: Handler): Mount;
  /** Answers on a port of its own, if it is set up. Gives what stops it. */
  listen?(platform: Platform): Promise<() => Promise<void>> | undefined;
  /** The request of its own that waits under this id while the user signs in, if any. */
  openRequest?(ctx: Context, uid: string): Promise<OpenRequest | undefined>;
}

/** An app's request that is waiting for the user. */
export interface OpenRequest extends Demand {
  app: AppWithTeams;
  /** The address that the app expects them to sign in with. */
  loginHint?: string;
  /** Set if they are to be asked which account, unless they sign in after this time. */
  chooseSince?: Date;
  /** Where the browser goes once they may enter. */
  resumeAt: string;
  /** Whether it ends at the very address that they asked for, which may have had a fragment. */
  keepsFragment?: true;
  /** It has been answered before, so they have come Back to it. */
  answered?: boolean;
  /** When a form that was meant for the app was turned away. */
  unsentAt?: Date;
}

export type SsoProblem = "expired" | "unknown-app" | "redirect-uri" | "faulty" | "flood" | "unavailable";
