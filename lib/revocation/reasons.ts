// What becomes of each thing that an account holds, for each reason that access ends. docs/threat-model.md shows this
// table, and a test holds the two together.

/** Beside "keep", what can become of each holding. */
export interface Fates {
  /** With the apps' tokens and the proxies' cookies that rest on them. "others" spares the session that acts. */
  sessions: "end" | "others";
  trustedBrowsers: "end";
  /** A known browser can cancel a recovery. */
  knownBrowsers: "end" | "others";
  offlineGrants: "end";
  personalTokens: "end";
  recoveries: "end";
  /**
   * "but-undo" spares those of former addresses, which are the owner's way back from changes that a thief made.
   * "but-earlier" spares no undo of an address that the account was moved to and has come back from.
   */
  links: "end" | "but-undo" | "but-earlier";
  password: "end";
  /** "added" spares the one that made the account, which proved its mailbox then, or else the oldest if a provider is the only way in and has just been used. */
  providers: "end" | "added";
  /** They stay second factors, and each signs in alone again once it has been used with the password. */
  passkeysAlone: "end";
  /** Those that the user answers for are suspended, with their tokens, until an admin adopts them. */
  keys: "end";
  invitations: "end";
  /** The overrides that the user has approved for others, and what they have asked a second person to agree to. */
  approvals: "end";
}

export type Holding = keyof Fates;

type Row = { [Kind in Holding]: Fates[Kind] | "keep" };

// No row is made from another, so that a new holding does not compile until each reason says what becomes of it.
// prettier-ignore
export const REASONS = {
  // Whatever was begun or trusted with the old one may be a thief's. That goes for the next three too.
  "factor-changed": {
    sessions: "others", trustedBrowsers: "end", knownBrowsers: "keep", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "but-undo", password: "keep", providers: "keep", passkeysAlone: "keep",
    keys: "keep", invitations: "keep", approvals: "keep",
  },
  "password-changed": {
    sessions: "others", trustedBrowsers: "end", knownBrowsers: "others", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "but-undo", password: "keep", providers: "keep", passkeysAlone: "end",
    keys: "keep", invitations: "keep", approvals: "keep",
  },
  "provider-unlinked": {
    sessions: "others", trustedBrowsers: "end", knownBrowsers: "others", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "but-undo", password: "keep", providers: "keep", passkeysAlone: "keep",
    keys: "keep", invitations: "keep", approvals: "keep",
  },
  "address-changed": {
    sessions: "keep", trustedBrowsers: "end", knownBrowsers: "keep", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "but-undo", password: "keep", providers: "keep", passkeysAlone: "keep",
    keys: "keep", invitations: "keep", approvals: "keep",
  },
  // These take an account back, so they end all that a thief could have added. The first two need only a mailbox, and may
  // themselves be a thief's doing: the owner's known browsers are then what shows the recovery that comes next.
  // An undo leaves the password to the reset that its page and mail lead to.
  "password-reset": {
    sessions: "end", trustedBrowsers: "end", knownBrowsers: "keep", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "but-undo", password: "keep", providers: "added", passkeysAlone: "end",
    keys: "end", invitations: "end", approvals: "end",
  },
  "address-restored": {
    sessions: "end", trustedBrowsers: "end", knownBrowsers: "keep", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "but-undo", password: "keep", providers: "end", passkeysAlone: "end",
    keys: "end", invitations: "end", approvals: "end",
  },
  "password-revoked": {
    sessions: "end", trustedBrowsers: "end", knownBrowsers: "end", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "but-earlier", password: "end", providers: "end", passkeysAlone: "end",
    keys: "end", invitations: "end", approvals: "end",
  },
  "contest-settled": {
    sessions: "end", trustedBrowsers: "end", knownBrowsers: "end", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "end", password: "end", providers: "end", passkeysAlone: "end",
    keys: "end", invitations: "end", approvals: "end",
  },
  // It has just replaced every passkey.
  "recovery-completed": {
    sessions: "others", trustedBrowsers: "end", knownBrowsers: "others", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "but-undo", password: "keep", providers: "added", passkeysAlone: "keep",
    keys: "end", invitations: "end", approvals: "end",
  },
  // The old factors can still cancel it.
  "recovery-redeemed": {
    sessions: "end", trustedBrowsers: "end", knownBrowsers: "keep", offlineGrants: "end", personalTokens: "end",
    recoveries: "keep", links: "keep", password: "keep", providers: "keep", passkeysAlone: "keep",
    keys: "keep", invitations: "keep", approvals: "keep",
  },
  // Its user ends a trusted browser or an app's offline access apart, on the same page.
  "others-signed-out": {
    sessions: "others", trustedBrowsers: "keep", knownBrowsers: "keep", offlineGrants: "keep", personalTokens: "keep",
    recoveries: "keep", links: "keep", password: "keep", providers: "keep", passkeysAlone: "keep",
    keys: "keep", invitations: "keep", approvals: "keep",
  },
  "signed-out": {
    sessions: "end", trustedBrowsers: "end", knownBrowsers: "end", offlineGrants: "end", personalTokens: "end",
    recoveries: "keep", links: "keep", password: "keep", providers: "keep", passkeysAlone: "keep",
    keys: "keep", invitations: "keep", approvals: "keep",
  },
  // A recovery begun as an ordinary user must not end in an operator's account.
  "role-changed": {
    sessions: "keep", trustedBrowsers: "keep", knownBrowsers: "keep", offlineGrants: "keep", personalTokens: "keep",
    recoveries: "end", links: "keep", password: "keep", providers: "keep", passkeysAlone: "keep",
    keys: "keep", invitations: "keep", approvals: "keep",
  },
  // Nothing of a disabled account works. What is kept works again once it is enabled.
  disabled: {
    sessions: "end", trustedBrowsers: "end", knownBrowsers: "keep", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "but-undo", password: "keep", providers: "keep", passkeysAlone: "keep",
    keys: "keep", invitations: "keep", approvals: "keep",
  },
  deleted: {
    sessions: "end", trustedBrowsers: "end", knownBrowsers: "end", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "end", password: "end", providers: "end", passkeysAlone: "end",
    keys: "end", invitations: "end", approvals: "end",
  },
  "everyone-signed-out": {
    sessions: "end", trustedBrowsers: "end", knownBrowsers: "keep", offlineGrants: "end", personalTokens: "end",
    recoveries: "keep", links: "keep", password: "keep", providers: "keep", passkeysAlone: "keep",
    keys: "keep", invitations: "keep", approvals: "keep",
  },
  // Whoever has had the server may have read a link or made one.
  "server-leaked": {
    sessions: "end", trustedBrowsers: "end", knownBrowsers: "keep", offlineGrants: "end", personalTokens: "end",
    recoveries: "end", links: "end", password: "keep", providers: "keep", passkeysAlone: "keep",
    keys: "keep", invitations: "end", approvals: "end",
  },
} as const satisfies Record<string, Row>;

export type Reason = keyof typeof REASONS;
