import { before, DAY } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { AppRefusal } from "@/lib/platform/generated/client";
import { oneLine } from "@/lib/platform/text/typed";

// Why an app's request was refused, for the operator: in the log, on the app's page and from `apps show`.

type Explain = (item: string) => { cause: string; mend: string };

const rejected =
  (mend: string): Explain =>
  (why) => ({ cause: `A sign-in was rejected: ${why}.`, mend });

const REFUSALS = {
  "unknown-app": (id) => ({
    cause: `No app has the client id “${id}”.`,
    mend: "Copy the client id, or the proxy's recipe, from the app's page.",
  }),
  "redirect-uri": (uri) => ({
    cause: `It sent the redirect URI ${uri}, which is not registered.`,
    mend: "If that is really the app's address, add it exactly as it stands. Anyone can send any address, so check it first.",
  }),
  "logout-uri": (uri) => ({
    cause: `It asked to return to ${uri} after logout, which is not registered.`,
    mend: "If that is really the app's address, add it to the addresses after logout.",
  }),
  "pkce-missing": () => ({
    cause: "It sent no PKCE challenge, and this app must use PKCE.",
    mend: "Turn PKCE (S256) on in the app. If it has none and keeps a secret, stop requiring it here.",
  }),
  "pkce-method": () => ({ cause: "Its PKCE challenge is not S256.", mend: "Set the app's PKCE method to S256." }),
  "pkce-verifier": () => ({
    cause: "Its PKCE verifier was missing, or did not fit the challenge that the sign-in began with.",
    mend: "The app may have lost its cookie on the way. Open it by the same host name as its redirect URI has.",
  }),
  "response-type": (type) => ({
    cause: `It asked for the response type “${type}”.`,
    mend: "Set the app to the authorization code flow, which is response_type=code.",
  }),
  secret: () => ({ cause: "Its client secret is wrong.", mend: "Make a new secret, and paste it into the app." }),
  "secret-missing": () => ({
    cause: "It sent no client secret.",
    mend: "Give the app its secret. If it runs in a browser or on a phone and can keep none, make it public.",
  }),
  "secret-unwanted": () => ({
    cause: "It sent a client secret, but is registered as public.",
    mend: "Leave the app's secret empty, or stop making it public and give it a new secret.",
  }),
  origin: (origin) => ({
    cause: `A script at ${origin} called as this app.`,
    mend: "Only a public app may be called from a browser, and only from the origin of one of its redirect URIs.",
  }),
  code: () => ({
    cause: "Its code was unknown, over a minute old, or used before.",
    mend: "If this keeps happening, something fetches the callback twice, or the app is very slow to exchange it.",
  }),
  "refresh-reused": () => ({
    cause: "A refresh token was used again after some seconds, which ended its grant.",
    mend: "The app must store the new refresh token that each refresh gives it. If it does, a token may have been stolen.",
  }),
  ended: () => ({
    cause: "It used a token whose session or grant has ended, or whose user may no longer enter.",
    mend: "That is usual after a sign-out. If the app should outlast the browser's session, give it offline access.",
  }),
  resource: (uri) => ({
    cause: `It asked for a token for the API “${uri}”, which is not among its own or was not named at the sign-in.`,
    mend: "If it should call that API, add that address to its APIs. It names the same one when it sends the user here.",
  }),
  "device-flow": () => ({
    cause: "It asked for a device code, and may not use the device flow.",
    mend: "If it is a command-line tool or a television, allow that (--device-flow).",
  }),
  "saml-unknown": (id) => ({
    cause: `No app has the SAML entity id “${id}”.`,
    mend: "Register the app by its metadata, or by exactly that id.",
  }),
  "saml-acs": (uri) => ({
    cause: `It asked for its response at ${uri}, which is not registered.`,
    mend: "If that is really the app's ACS address, add it exactly as it stands. Anyone can send any address, so check it first.",
  }),
  "saml-signature": (why) => ({
    cause: `Its SAML request ${why}.`,
    mend: "If the app has a new certificate, give its metadata again. If it does not sign, stop requiring that.",
  }),
  "saml-faulty": (why) => ({
    cause: `A SAML request was faulty: ${why}.`,
    mend: "Compare the app's SAML settings with those on its page here.",
  }),
  "saml-context": (classes) => ({
    cause: `It asked for the authentication context ${classes}, which a sign-in did not meet.`,
    mend: "If it wants a second factor, require 2FA for it, which leads people to set one up. Otherwise have it ask for no context.",
  }),
  "radius-stranger": (address) => ({
    cause: `A RADIUS request came from ${address}, which is no app's address. It got no answer.`,
    mend: "If that is this client, perhaps behind NAT, add the address.",
  }),
  "radius-authenticator": (address) => ({
    cause: `A request from ${address} had a wrong Message-Authenticator, and got no answer.`,
    mend: "The client probably has another secret. Make a new one, and paste it there.",
  }),
  "radius-unsigned": (address) => ({
    cause: `A request from ${address} had no Message-Authenticator, and got no answer.`,
    mend: "Turn that on in the client. If it has no such setting, allow it here (--radius-allow-unsigned). A request through a RADIUS proxy always needs one.",
  }),
  "radius-malformed": (address) => ({
    cause: `A packet from ${address} was no well-formed Access-Request, and got no answer.`,
    mend: "Turn the client's accounting off. If it sends no Message-Authenticator, check its secret too.",
  }),
  "radius-replayed": (address) => ({
    cause: `A request from ${address} had the Request Authenticator of an earlier one, and got no answer.`,
    mend: "Once in a while that is a client that asked two instances. If it keeps happening, someone may be replaying packets.",
  }),
  "radius-method": (method) => ({
    cause: `It asked by ${method}, which can't be checked against a stored hash.`,
    mend: "Set the client to PAP.",
  }),
  "radius-refused": rejected("That is no fault of the client's settings."),
  "radius-password": rejected(
    "If every password is wrong, and the client sends no Message-Authenticator, its secret is wrong.",
  ),
  "radius-late": rejected("If that keeps happening, let the client wait longer before it asks again."),
  "radius-not-in-team": rejected("Add them to one of its teams, if they should get in."),
  "radius-advised": rejected("They have been mailed what to do."),
  "not-in-team": (email) => ({
    cause: `${email} is in none of its teams.`,
    mend: "Add them to one, if they should get in.",
  }),
  "logout-failed": (reason) => ({
    cause: `Its back-channel logout address did not take a logout: ${reason}`,
    mend: "Check that address, and that this server can reach it. The logout is tried again for about 15 hours.",
  }),
  "proxy-untrusted": (address) => ({
    cause: `A proxy at ${address} asked, and is not a trusted one.`,
    mend: "If that is your proxy, add its address to TRUSTED_PROXIES and start again.",
  }),
  "proxy-host": (host) => ({
    cause: `The proxy asked about the host “${host}”, which is not this app's.`,
    mend: "The app's proxy address must be the one that browsers use, with its port. Print the recipe again after changing it.",
  }),
  "proxy-code": () => ({
    cause:
      "A browser came back with a code that was used or late, or without the cookie that it was given on its way out.",
    mend: "If this keeps happening, check that browsers reach the app by its registered address, and that nothing strips its cookies.",
  }),
  key: (why) => ({
    cause: `A service account's key was refused: ${why}`,
    mend: "A key passes if it is in date, is used from its allowlist, and its team is one of the app's teams or, for an open app, groups. It must be able to write for any method but a safe one, and where the app requires 2FA have been made with a second factor.",
  }),
  other: (description) => ({
    cause: `The request was faulty: ${description}`,
    mend: "Compare the app's OpenID Connect settings with its recipe.",
  }),
} satisfies Record<string, Explain>;

export type RefusalKind = keyof typeof REFUSALS;

const KEPT = 10;

/** Anyone can cause one, so what is stored is bounded, and a flood is only logged. */
export async function noteRefusal(
  ctx: Context,
  appId: string | undefined,
  kind: RefusalKind,
  about: string = "",
): Promise<void> {
  // A secret or a key that was pasted into the wrong field must not be shown.
  const item = Buffer.from(
    oneLine(about)
      .replace(/[0-9a-f]{64}/g, "…")
      .slice(0, 300),
  ).toString();
  ctx.log.warn({ app: appId, ...REFUSALS[kind](item) }, "refused an app's request");
  if (!appId || !(await ctx.flood.admit(`refusals:${appId}`)).ok) return;
  await ctx.db.$executeRaw`
    WITH surplus AS (
      DELETE FROM "AppRefusal" WHERE ctid IN (SELECT ctid FROM "AppRefusal"
        WHERE "appId" = ${appId} AND (kind, item) <> (${kind}, ${item}) ORDER BY "lastAt" DESC OFFSET ${KEPT - 1} FOR UPDATE SKIP LOCKED)
    )
    INSERT INTO "AppRefusal" AS r ("appId", kind, item, count, "lastAt")
    SELECT id, ${kind}, ${item}, 1, ${ctx.clock()} FROM "App" WHERE id = ${appId}
    ON CONFLICT ("appId", kind, item) DO UPDATE SET count = r.count + 1, "lastAt" = excluded."lastAt"`.catch(
    (err: unknown) => ctx.log.error({ err }, "could not note a refusal"),
  );
}

export type ExplainedRefusal = ReturnType<Explain> & Pick<AppRefusal, "count" | "lastAt">;

/** Newest first. */
export async function refusalsOf(ctx: Context, appId: string): Promise<ExplainedRefusal[]> {
  const rows = await ctx.db.appRefusal.findMany({ where: { appId }, orderBy: { lastAt: "desc" }, take: KEPT });
  return rows.map(({ kind, item, count, lastAt }) => ({
    ...(REFUSALS[kind as RefusalKind] ?? REFUSALS.other)(item),
    count,
    lastAt,
  }));
}

export async function sweepAppRefusals(ctx: Context): Promise<void> {
  await ctx.db.appRefusal.deleteMany({ where: { lastAt: { lte: before(ctx.clock(), 7 * DAY) } } });
}
