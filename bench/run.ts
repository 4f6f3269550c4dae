import { routes } from "@/lib/platform/routes";
import { buildIfNeeded } from "@/scripts/build-app";
import { scratchDatabase } from "@/server/database/scratch";
import type { Teardown } from "@/server/teardown";
import { cpus, totalmem } from "node:os";
import {
  challengeScriptKb,
  largeImport,
  rolloutPageMs,
  stallWhileHashingMs,
  underFlood,
  warmStartSeconds,
} from "./limits";
import { type Contestant, type Figures, type Plan, contest, cpuRatio, rounded } from "./measure";
import { buildOurs, startOurs } from "./ours";
import { buildPeer, startPeer } from "./peer";
import { enteringCode, loading, signingIn } from "./rows";
import { databaseCpuReader } from "./servers";
import { type Side, SIGNED_IN_PAGE } from "./side";

const USERS = 10_000;

export interface Results {
  machine: string;
  /** The peer's CPU per operation over ours. */
  ratios: Record<string, number>;
  rows: Record<string, Figures[]>;
  peakMb: Record<string, number>;
  limits: Record<string, unknown>;
}

export async function runBenchmark(quick: boolean, teardown: Teardown): Promise<Results> {
  buildIfNeeded();
  buildOurs();
  buildPeer();
  const cluster = await scratchDatabase(teardown);
  const databaseCpu = await databaseCpuReader(cluster.url);
  const running = <Started extends Side>(side: Started): Started => (teardown.add(side.server.stop), side);
  const ours = running(await startOurs(cluster.url, USERS));
  const peer = running(await startPeer(cluster.url, USERS, "default"));
  const sameHashPeer = running(await startPeer(cluster.url, USERS, "same"));

  const rounds = quick ? 3 : 8;
  const plans = {
    signIn: { warmUp: 60, rounds, perRound: 16 },
    codeStep: { warmUp: 200, rounds, perRound: 32 },
    page: { warmUp: 600, rounds, perRound: 128 },
  };
  const compete = (title: string, plan: Plan, ...contestants: Contestant[]): Promise<Figures[]> => (
    console.error(`Measuring ${title}…`),
    contest(contestants, plan, databaseCpu)
  );

  const pages = [
    await loading(ours, SIGNED_IN_PAGE),
    await loading(sameHashPeer, SIGNED_IN_PAGE),
    await loading(sameHashPeer, "/empty", "empty Next page", "Empty"),
    await loading(ours, routes.dashboard, "our dashboard"),
  ];
  const protectedPage = await compete("pages", plans.page, ...pages);
  const codeStep = await compete("the code step", plans.codeStep, enteringCode(ours), enteringCode(sameHashPeer));
  const signIn = await compete(
    "signing in",
    plans.signIn,
    signingIn(ours),
    signingIn(peer),
    signingIn(sameHashPeer, "better-auth, same hash"),
  );
  const peakMb = {
    sallyport: rounded((await ours.server.read()).peakMb, 0),
    "better-auth": rounded((await sameHashPeer.server.read()).peakMb, 0),
  };
  const ratios = {
    signIn: cpuRatio(signIn, peer.name, ours.name),
    signInSameHash: cpuRatio(signIn, "better-auth, same hash", ours.name),
    codeStep: cpuRatio(codeStep, peer.name, ours.name),
    protectedPage: cpuRatio(protectedPage, peer.name, ours.name),
  };

  const limits: Results["limits"] = {
    challengeScriptKb: await challengeScriptKb(ours),
    stallWhileHashingMs: await stallWhileHashingMs(ours),
  };
  if (!quick) {
    await Promise.all([peer.server.stop(), sameHashPeer.server.stop()]);
    // Two fresh servers, so that neither has had longer to warm up.
    const [small, large] = [
      running(await startOurs(cluster.url, USERS)),
      running(await startOurs(cluster.url, 10 * USERS)),
    ];
    const growth = async (
      title: string,
      plan: Plan,
      row: (side: Side, label: string) => Contestant | Promise<Contestant>,
    ): Promise<number> =>
      cpuRatio(
        await compete(`${title} at ten times the users`, plan, await row(small, "small"), await row(large, "large")),
        "large",
        "small",
      );
    limits.cpuAtTenTimesTheUsers = {
      protectedPage: await growth("pages", plans.page, (side, label) => loading(side, SIGNED_IN_PAGE, label)),
      codeStep: await growth("the code step", plans.codeStep, enteringCode),
      signIn: await growth("signing in", plans.signIn, signingIn),
    };
    console.error("Measuring the flood, the rollout page, the start and the import…");
    Object.assign(limits, {
      flood: await underFlood(ours),
      rolloutPageMs: await rolloutPageMs(ours),
      warmStartSeconds: await warmStartSeconds(teardown),
      import: await largeImport(teardown),
    });
  }

  const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;
  return { machine, ratios, rows: { signIn, codeStep, protectedPage }, peakMb, limits };
}
