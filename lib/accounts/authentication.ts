import type { Subject } from "@/lib/platform/audit/events";
import type { Transaction } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import type { FactorKind, Method } from "@/lib/platform/methods";
import { isFactorKind } from "@/lib/platform/methods";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import type { Inactive } from "./active";
import { checkActive } from "./active";

/** What someone has proved. A session holds one and so does an offline grant, and it can be had without either. */
export interface Authentication {
  user: Subject;
  methods: Method[];
  /** When the last of them was proved. */
  provedAt: Date;
}

export type AccountRefusal = Inactive | "address-unconfirmed";

/** Every way in ends here, with the account as it is under its lock. No way in has a check of its own. */
export function authenticate(
  tx: Transaction,
  user: User,
  methods: Method[],
): Outcome<AccountRefusal, { proved: Authentication }> {
  const { id, email, emailUnconfirmed } = user;
  const usable = checkActive(user, tx.clock());
  if (!usable.ok) return usable;
  // Its password may be a stranger's, who signed up under that address elsewhere.
  if (emailUnconfirmed) return refused("address-unconfirmed");
  return accepted({ proved: { user: { id, email }, methods, provedAt: tx.clock() } });
}

/** The same first step, with this second factor in place of any other. */
export function withFactor(methods: Method[], factor: FactorKind | undefined): Method[] {
  const first = methods.filter(
    (method) => !isFactorKind(method) && method !== "trusted-browser" && method !== "earlier-passkey",
  );
  return factor ? [...first, factor] : first;
}
