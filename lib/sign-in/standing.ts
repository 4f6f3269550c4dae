// The questions that are asked of what someone has proved. None reads the database.
import { before, MINUTE } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { FactorKind, Method } from "@/lib/platform/methods";
import { secondFactorOf } from "@/lib/platform/methods";
import { isDormant } from "@/lib/policy/mandates/mandates";

/** What someone may do now. Each standing but "full" allows one step and signing out. */
export type Standing =
  | "pending" // pass the challenge, or ask for recovery
  | "recovering" // enrol the factor that replaces the lost ones
  | "dormant" // give a code from the help desk
  | "must-enrol" // past the deadline of a mandate
  | "must-save-codes"
  | "full";

interface Proved {
  methods: Method[];
  provedAt: Date;
  enrolled: boolean;
}

interface Duties {
  codesSaved: boolean;
  deadline: Date | null;
  passkeyDue: boolean;
}

export function standingOf(facts: Proved & Duties & { managed: boolean }, now: Date): Standing {
  const { methods, enrolled, codesSaved, deadline, passkeyDue } = facts;
  if (enrolled && !secondFactorOf(facts) && !methods.includes("trusted-browser")) return "pending";
  if (isDormant(facts, now)) return "dormant";
  if ((deadline && deadline <= now) || (passkeyDue && !methods.includes("passkey"))) return "must-enrol";
  return enrolled && !codesSaved ? "must-save-codes" : "full";
}

/** Whether every step that the account has is behind them, whatever they are still asked to do. */
export function isAuthenticated({ standing }: { standing: Standing }): boolean {
  return standing !== "pending" && standing !== "recovering" && standing !== "dormant";
}

/** Whether passing the challenge is sure to make a full session with no deadline to be reminded of. It saves a look-up. */
export function owesNothing({ deadline, passkeyDue, codesSaved }: Duties): boolean {
  return !deadline && !passkeyDue && codesSaved;
}

/** What they must do first where a second factor is required. A trusted browser skipped it, and gives it by a step-up. */
export function stepToSecondFactor(proved: Omit<Proved, "provedAt">): "enrol" | "step-up" | undefined {
  return secondFactorOf(proved) ? undefined : proved.enrolled ? "step-up" : "enrol";
}

/** The same, where a passkey is. */
export function stepToPasskey(proved: {
  methods: Method[];
  hasPasskey: boolean;
}): "add-passkey" | "use-passkey" | undefined {
  return proved.methods.includes("passkey") ? undefined : proved.hasPasskey ? "use-passkey" : "add-passkey";
}

/** Whether they have proved all that the account has, at this time or later. */
export function provedEverythingSince(proved: Proved, since: Date): boolean {
  const everything = stepToSecondFactor(proved) !== "step-up" && !proved.methods.includes("provider-session");
  return everything && proved.provedAt >= since;
}

/** A sign-in counts as a step-up. */
export function isRecent(ctx: Context, proved: Proved, minutes: number = ctx.config.STEP_UP_MINUTES): boolean {
  return provedEverythingSince(proved, before(ctx.clock(), minutes * MINUTE - 1));
}

/** Someone who came in by backup code has an app to install first, and must not have to spend a second code for that. */
export function isRecentEnoughToEnrol(ctx: Context, proved: Proved): boolean {
  const { STEP_UP_MINUTES, PENDING_KEY_MINUTES } = ctx.config;
  return isRecent(ctx, proved, STEP_UP_MINUTES + (proved.methods.includes("backup-code") ? PENDING_KEY_MINUTES : 0));
}

/** Whether the first step has just been given, and the session lacks this factor. */
export function lacksOnly({ clock, config }: Context, proved: Proved, kind: FactorKind): boolean {
  const lacks = kind === "passkey" ? !proved.methods.includes(kind) : !secondFactorOf(proved);
  return lacks && proved.enrolled && proved.provedAt > before(clock(), config.STEP_UP_MINUTES * MINUTE);
}
