// The ways in which someone can prove who they are. Sessions, offline grants and keys store these names, so they never change.

const SECOND_FACTORS = ["passkey", "totp", "backup-code"] as const;
export type FactorKind = (typeof SECOND_FACTORS)[number];

export type Method =
  | FactorKind
  | "password"
  // An outside provider that has just had the user sign in, and one that only says that they still are.
  | "provider"
  | "provider-session"
  | "mailed-link"
  // It stands in for the challenge, and is no factor.
  | "trusted-browser"
  // The session used one before a step-up by code. Apps that require a passkey keep it, unless they ask for a fresh proof.
  | "earlier-passkey"
  | "recovery";

export function isFactorKind(method: string): method is FactorKind {
  return SECOND_FACTORS.some((kind) => kind === method);
}

/** The second factor among what was proved, if any. */
export function secondFactorOf({ methods }: { methods: Method[] }): FactorKind | undefined {
  return methods.find(isFactorKind);
}

export function isProvider(method: Method): boolean {
  return method === "provider" || method === "provider-session";
}
