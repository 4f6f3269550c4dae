import { MINUTE } from "@/lib/platform/clock";
import { type Context, type Transaction, transaction } from "@/lib/platform/context";
import { accepted, type Refusal } from "@/lib/platform/outcome";
import { isDeepStrictEqual } from "node:util";
import { apps } from "./apps";
import { isBlank, type Part, Refused } from "./part";
import { policy } from "./policy";
import type { Path } from "./read";
import type { ConfigFile } from "./schema";
import { teams } from "./teams";
import { webhooks } from "./webhooks";

export interface Change {
  action: "add" | "change" | "remove";
  kind: "policy" | "team" | "app" | "webhook";
  name: string;
  id?: string;
  keys: Record<string, { from?: unknown; to: unknown }>;
  /** One that was made for it. It is never shown again. */
  secret?: string;
}

export interface Plan {
  changes: Change[];
  /** What the site has and the file does not name. */
  leftAlone: Pick<Change, "kind" | "name">[];
}

export interface ApplyOptions {
  dryRun?: boolean;
  /** Removes the apps and webhooks that the file leaves out of a list that it has. */
  prune?: boolean;
  env?: Record<string, string | undefined>;
}

type Applied = ({ ok: true } & Plan) | { ok: false; path: Path; why: Refusal | string };

interface Run extends ApplyOptions, Plan {
  tx: Transaction;
  /** The entry that is being worked on. */
  at: Path;
  listed: Set<string>;
}

/** All or nothing. The plan is what applying really changed, and a dry run takes that back, so the two can't differ. */
export async function applyConfig(ctx: Context, file: ConfigFile, options: ApplyOptions = {}): Promise<Applied> {
  const [plan, at]: [Plan, Path] = [{ changes: [], leftAlone: [] }, []];
  const rollBack = new Error("dry run");
  try {
    await transaction(
      ctx,
      async (tx) => {
        await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('sallyport config'))`;
        const run = { ...options, ...plan, at, tx, listed: new Set<string>() };
        if (file.policy) await applyPart(run, "policy", policy, [file.policy]);
        if (file.teams) await applyPart(run, "team", teams, file.teams);
        if (file.apps) await applyPart(run, "app", apps, file.apps);
        if (file.webhooks) await applyPart(run, "webhook", webhooks, file.webhooks);
        if (options.dryRun) throw rollBack;
      },
      { timeout: 10 * MINUTE },
    );
  } catch (error) {
    if (error instanceof Refused)
      return { ok: false, path: [...at, ...(error.key ? [error.key] : [])], why: error.why };
    if (error !== rollBack) throw error;
  }
  return accepted(plan);
}

async function applyPart<Entry extends object, Stored extends { id: string }>(
  run: Run,
  kind: Change["kind"],
  part: Part<Entry, Stored>,
  entries: Entry[],
): Promise<void> {
  const { tx, at } = run;
  const turnTo = (index: number): unknown =>
    at.splice(0, at.length, ...(kind === "policy" ? [kind] : [`${kind}s`, index]));
  const named = new Set<string | undefined>();
  for (const [index, entry] of entries.entries()) named.add((turnTo(index), await part.find(tx, entry))?.id);

  // First, so that an entry can take the address of one that goes.
  for (const stored of (await part.list(tx)).filter(({ id }) => !named.has(id))) {
    const name = part.nameOf(await part.entryOf(tx, stored));
    if (run.prune && part.remove) {
      await part.remove(tx, stored);
      run.changes.push({ action: "remove", kind, name, id: stored.id, keys: {} });
    } else run.leftAlone.push({ kind, name });
  }

  for (const [index, entry] of entries.entries()) {
    const old = (turnTo(index), await part.find(tx, entry));
    if (old && run.listed.has(old.id)) throw new Refused(`An earlier entry is about the same ${kind}.`);
    run.listed.add(await applyEntry(run, kind, part, entry, old));
  }
}

/** Gives the id of what it is about. */
async function applyEntry<Entry extends object, Stored extends { id: string }>(
  run: Run,
  kind: Change["kind"],
  part: Part<Entry, Stored>,
  entry: Entry,
  old: Stored | undefined,
): Promise<string> {
  const { tx } = run;
  const variable = "secret_env" in entry && typeof entry.secret_env === "string" ? entry.secret_env : undefined;
  const given = (variable && run.env?.[variable]?.trim()) || undefined;
  if (variable && !given) throw new Refused(`The variable ${variable} is not set.`, "secret_env");
  const before = old && (await part.entryOf(tx, old));
  if (old && Object.keys(differences(before, entry)).length === 0) return old.id;

  // An entry may be spelt otherwise than it is stored, and still change nothing. It then leaves no event either.
  await tx.db.$executeRaw`SAVEPOINT entry`;
  const { stored, secret } = await part.save(tx, entry, old, { secret: given, listed: run.listed });
  const after = await part.entryOf(tx, stored);
  const keys: Change["keys"] = {
    ...differences(before, after),
    ...(secret && { secret: { to: variable ? `from ${variable}` : "a new one" } }),
  };
  // An id that a dry run made up would not be the real one.
  if (run.dryRun) for (const key of ["id", "client_id"]) if (!(key in entry)) delete keys[key];
  if (old && Object.keys(keys).length === 0) await tx.db.$executeRaw`ROLLBACK TO SAVEPOINT entry`;
  else
    run.changes.push({
      ...{ action: old ? "change" : "add", kind, name: part.nameOf(after), keys },
      ...(!run.dryRun && { id: stored.id, secret: given ? undefined : secret }),
    });
  await tx.db.$executeRaw`RELEASE SAVEPOINT entry`;
  return stored.id;
}

/** Of something new, only what is set. */
function differences(before: object | undefined, after: object): Change["keys"] {
  const was = new Map(Object.entries(before ?? {}));
  const changed = Object.entries(after).filter(([key, to]) =>
    before ? !isDeepStrictEqual(was.get(key), to) : !isBlank(to),
  );
  return Object.fromEntries(changed.map(([key, to]) => [key, { from: was.get(key), to }]));
}
