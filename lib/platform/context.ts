import type { Prisma } from "@/lib/platform/generated/client";
import type { Actor } from "./actor";
import type { Phrase } from "./language/translator";
import { translatorFor } from "./language/translator";
import type { Platform } from "./platform";
import { oneLine } from "./text/typed";

/** Where a request came from. Whatever receives it fills this in, and no rule reads the request itself. All null for jobs. */
export interface Client {
  address: string | null;
  userAgent: string | null;
  /** The long-lived cookie by which an account recognises a browser that it has used before. */
  browserToken: string | null;
  /** What they read, if it is a language that we have, and where they are. */
  language: string | null;
  timeZone: string | null;
  /** The path on this site that they are on their way to. A link that is mailed to them leads on to it. */
  destination: string | null;
}

/** The first argument of every core function. */
export interface Context extends Platform {
  db: Prisma.TransactionClient;
  client: Client;
  actor: Actor | null;
}

/** A function that takes this must commit together with its caller's other writes. */
export interface Transaction extends Context {
  inTransaction: true;
}

const LONGEST_USER_AGENT = 400;

export function contextFor(platform: Platform, client: Partial<Client> = {}): Context {
  return {
    ...platform,
    db: platform.prisma,
    actor: null,
    client: {
      address: null,
      browserToken: null,
      language: null,
      timeZone: null,
      destination: null,
      ...client,
      userAgent: client.userAgent?.slice(0, LONGEST_USER_AGENT) || null,
    },
  };
}

export function actingAs(ctx: Context, actor: Actor): Context {
  return { ...ctx, actor };
}

/**
 * Commits whatever `work` returns, a refusal too: a failed attempt must stay counted. Only a throw rolls back.
 * Inside another transaction it joins that one, so operations can be put together into a larger one.
 */
export function transaction<Result>(
  ctx: Context | Transaction,
  work: (tx: Transaction) => Promise<Result>,
  options?: { timeout: number },
): Promise<Result> {
  if (!("inTransaction" in ctx))
    return ctx.transact((db, connection) => work({ ...ctx, db, connection, inTransaction: true }), options?.timeout);
  if (options) throw new Error("Only the outermost transaction can have a time limit of its own.");
  return work(ctx);
}

/** For a name that is made up for the asker, and then stored. */
export function inOwnLanguage({ client, config }: Context, phrase: Phrase): string {
  return oneLine(phrase(translatorFor({ language: client.language ?? config.DEFAULT_LANGUAGE }, config.APP_NAME)));
}
