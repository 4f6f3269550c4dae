import { routes } from "@/lib/platform/routes";
import { buildIfNeeded } from "@/scripts/build-app";
import { scratchDatabase } from "@/server/database/scratch";
import type { Teardown } from "@/server/teardown";
import { freeUdpPort } from "@/test/radius";
import { cpus, totalmem } from "node:os";
import type { Row } from "./floors";
import { startFloors } from "./floors";
import { withLongHistory } from "./history";
import {
  auditExport,
  challengeScriptKb,
  commandMs,
  idleMb,
  largeImport,
  rolloutPageMs,
  stallWhileHashingMs,
  underFlood,
  warmStartSeconds,
} from "./limits";
import type { Contest } from "./measure";
import { type Contestant, type Figures, type Plan, contest, cpuRatio, rounded } from "./measure";
import type { Morning } from "./morning";
import { morning } from "./morning";
import { buildOurs, FOR_LOAD, startOurs } from "./ours";
import { signingInByRadius, signingInBySaml } from "./own-rows";
import { buildPeer, startPeer } from "./peer";
import { checkingForProxy, enteringCode, loading, signedInBrowser, signingIn, signingInToApp } from "./rows";
import { databaseCpuReader } from "./servers";
import { type Side, SIGNED_IN_PAGE } from "./side";
import type { Sync } from "./sync";
import { sync } from "./sync";

const USERS = 10_000;

/** The least warm-ups are long, because a machine's own unrest can pass for a cost that has settled. */
const PLANS: Record<Row, Omit<Plan, "rounds" | "mostBatches">> = {
  protectedPage: { batch: 512, leastBatches: 5, perRound: 128 },
  codeStep: { batch: 256, leastBatches: 8, perRound: 48 },
  signIn: { batch: 16, leastBatches: 3, perRound: 16 },
  appSignIn: { batch: 256, leastBatches: 4, perRound: 48 },
  proxyCheck: { batch: 512, leastBatches: 4, perRound: 512 },
};

const SAME_HASH = "better-auth, same hash";
const PLAIN = "sallyport, plain pages";

export interface Results {
  machine: string;
  /** The peer's CPU per operation over ours. */
  ratios: Record<string, number>;
  /** The lowest and highest of each ratio in any round. */
  spreads: Record<string, [number, number]>;
  /** The ratio that the row's floor would have in our place. */
  ratiosAtFloor: Record<string, number>;
  /** The ratio with the peer's own bare pages in place of ours. Only a full run has it. */
  ratiosWhenPlain?: Record<string, number>;
  rows: Record<string, Figures[] | [Morning] | Sync[]>;
  /** How many operations each side took to warm up. */
  warmUps: Record<string, number>;
  /** What a guarded page cost each side in each batch of its warm-up, from a fresh start. */
  pageCpuWhileWarming: Record<string, number[]>;
  peakMb: Record<string, number>;
  limits: Record<string, unknown>;
}

type Compete = (row: Row, ...contestants: Contestant[]) => Promise<Contest>;

export async function runBenchmark(quick: boolean, teardown: Teardown): Promise<Results> {
  buildOurs("whole");
  if (!quick) buildOurs("plain");
  buildPeer();
  const cluster = await scratchDatabase(teardown);
  const databaseCpu = await databaseCpuReader(cluster.url);
  const running = <Started extends Side>(side: Started): Started => (teardown.add(side.server.stop), side);
  const floors = await startFloors(cluster.url, teardown);
  const ours = running(await startOurs(cluster.url, USERS));
  const plain = quick ? [] : [running(await startOurs(cluster.url, USERS, "plain"))];
  const peer = running(await startPeer(cluster.url, USERS, "default"));
  const sameHashPeer = running(await startPeer(cluster.url, USERS, "same-hash"));

  const compete: Compete = (row, ...contestants) => {
    console.error(`Measuring ${row}: ${contestants.map(({ label }) => label).join("; ")}…`);
    return contest(contestants, planOf(row, quick), databaseCpu);
  };
  const row = (name: Row, ...contestants: Contestant[]): Promise<Contest> =>
    compete(name, ...contestants, floors[name]);

  // The code step comes before the whole sign-in, since preparing for it warms the password step too.
  const signingInHere = {
    protectedPage: await row(
      "protectedPage",
      await loading(ours, SIGNED_IN_PAGE),
      await loading(sameHashPeer, SIGNED_IN_PAGE),
      ...(await Promise.all(plain.map((side) => loading(side, SIGNED_IN_PAGE, PLAIN)))),
    ),
    codeStep: await row(
      "codeStep",
      enteringCode(ours),
      enteringCode(sameHashPeer),
      ...plain.map((side) => enteringCode(side, PLAIN)),
    ),
    signIn: await row(
      "signIn",
      signingIn(ours),
      signingIn(peer),
      signingIn(sameHashPeer, SAME_HASH),
      ...plain.map((side) => signingIn(side, PLAIN)),
    ),
  };
  // The database has no connections for more pools.
  await Promise.all([peer, ...plain].map(({ server }) => server.stop()));
  const proxyCheck = await row("proxyCheck", await checkingForProxy(ours), await checkingForProxy(sameHashPeer));
  const peerPeakMb = (await sameHashPeer.server.read()).peakMb;
  await sameHashPeer.server.stop();
  const openIdPeer = running(await startPeer(cluster.url, USERS, "openid"));
  const appSignIn = await row("appSignIn", await signingInToApp(ours), await signingInToApp(openIdPeer));
  await openIdPeer.server.stop();
  const contests = { ...signingInHere, appSignIn, proxyCheck };
  const dashboard = await contest(
    [await loading(ours, routes.dashboard, "our dashboard")],
    { batch: 128, leastBatches: 3, mostBatches: 3, rounds: 3, perRound: 64 },
    databaseCpu,
  );
  contests.protectedPage.figures.push(...dashboard.figures);
  const peakMb = {
    sallyport: rounded((await ours.server.read()).peakMb, 0),
    "better-auth": rounded(peerPeakMb, 0),
  };

  const limits: Results["limits"] = {
    challengeScriptKb: await challengeScriptKb(ours),
    stallWhileHashingMs: await stallWhileHashingMs(ours),
  };
  if (!quick) {
    // Two fresh servers, so that neither has had longer to warm up.
    const [small, large] = [
      running(await startOurs(cluster.url, USERS)),
      running(await startOurs(cluster.url, 10 * USERS)),
    ];
    limits.cpuAtTenTimesTheUsers = await growth(compete, small, large);
    await Promise.all([small.server.stop(), large.server.stop()]);
    console.error("Measuring the flood, the rollout page, a long history, the start and the import…");
    buildIfNeeded();
    const owner = await signedInBrowser(ours);
    Object.assign(limits, {
      flood: await underFlood(ours),
      rolloutPageMs: await rolloutPageMs(ours, owner),
      tenMillionRows: await withLongHistory(ours, owner),
      auditExport: auditExport(ours, teardown),
      warmStartSeconds: await warmStartSeconds(teardown),
      idleMb: await idleMb(teardown),
      commandMs: await commandMs(teardown),
      import: await largeImport(teardown),
    });
  }

  // The morning needs its connections.
  await ours.server.stop();
  const own = await ownRows(cluster.url, quick, teardown);
  Object.assign(limits, own.limits);

  const pairs: Record<string, [Row, string]> = {
    ...mapped(contests, (_, name) => [name as Row, peer.name]),
    signInSameHash: ["signIn", SAME_HASH],
  };
  const against = mapped(pairs, ([name, theirs]) => cpuRatio(contests[name], theirs, ours.name));
  return {
    machine: `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`,
    ratios: mapped(against, ({ ratio }) => ratio),
    spreads: mapped(against, ({ spread }) => spread),
    ratiosAtFloor: mapped(pairs, ([name, theirs]) => cpuRatio(contests[name], theirs, floors[name].label).ratio),
    ratiosWhenPlain: quick
      ? undefined
      : mapped(
          Object.fromEntries(Object.entries(pairs).filter(([, [name]]) => name in signingInHere)),
          ([name, theirs]) => cpuRatio(contests[name], theirs, PLAIN).ratio,
        ),
    rows: {
      ...mapped(contests, ({ figures }) => figures),
      ...own.rows,
      morning: [await morning(cluster.url, teardown)],
      sync: await syncs(cluster.url, quick, teardown),
    },
    warmUps: mapped(contests, ({ warmUp }) => warmUp),
    pageCpuWhileWarming: contests.protectedPage.cpuWhileWarming,
    peakMb,
    limits,
  };
}

export async function runProtocols(quick: boolean, teardown: Teardown): Promise<Pick<Results, "rows" | "limits">> {
  buildOurs("whole");
  return ownRows((await scratchDatabase(teardown)).url, quick, teardown);
}

/** On a server of their own, so that the other rows' has loaded neither. */
async function ownRows(
  clusterUrl: string,
  quick: boolean,
  teardown: Teardown,
): Promise<Pick<Results, "rows" | "limits">> {
  const ours = await startOurs(clusterUrl, USERS, "whole", { ...FOR_LOAD, RADIUS_PORT: String(await freeUdpPort()) });
  teardown.add(ours.server.stop);
  const databaseCpu = await databaseCpuReader(clusterUrl);
  const beside = (row: Row, ...contestants: Contestant[]): Promise<Contest> =>
    contest(contestants, planOf(row, quick), databaseCpu);
  const saml = await beside("appSignIn", await signingInBySaml(ours, "SAML"), await signingInToApp(ours));
  const radius = await beside("signIn", await signingInByRadius(ours, "RADIUS"), signingIn(ours));
  await ours.server.stop();
  return {
    rows: { samlSignIn: saml.figures, radiusSignIn: radius.figures },
    limits: {
      samlOverAppSignIn: cpuRatio(saml, "SAML", ours.name),
      radiusOverSignIn: cpuRatio(radius, "RADIUS", ours.name),
    },
  };
}

/** The first row meets fresh servers, which are slower for some thousands of pages. So a quick run does not shorten it. */
function planOf(row: Row, quick: boolean): Plan {
  const short = quick && row !== "protectedPage";
  return { ...PLANS[row], mostBatches: PLANS[row].leastBatches + (short ? 0 : 6), rounds: short ? 3 : 12 };
}

export async function runMorning(teardown: Teardown): Promise<Pick<Results, "rows">> {
  buildOurs("whole");
  return { rows: { morning: [await morning((await scratchDatabase(teardown)).url, teardown)] } };
}

export async function runSync(quick: boolean, teardown: Teardown): Promise<Pick<Results, "rows">> {
  buildOurs("whole");
  return { rows: { sync: await syncs((await scratchDatabase(teardown)).url, quick, teardown) } };
}

async function syncs(clusterUrl: string, quick: boolean, teardown: Teardown): Promise<Sync[]> {
  return [await sync(clusterUrl, USERS, teardown), ...(quick ? [] : [await sync(clusterUrl, 10 * USERS, teardown)])];
}

async function growth(compete: Compete, small: Side, large: Side): Promise<Record<string, number>> {
  const ratio = async (
    row: Row,
    make: (side: Side, label: string) => Contestant | Promise<Contestant>,
  ): Promise<number> =>
    cpuRatio(await compete(row, await make(small, "small"), await make(large, "large")), "large", "small").ratio;
  return {
    protectedPage: await ratio("protectedPage", (side, label) => loading(side, SIGNED_IN_PAGE, label)),
    codeStep: await ratio("codeStep", enteringCode),
    signIn: await ratio("signIn", signingIn),
  };
}

function mapped<From, To>(record: Record<string, From>, change: (value: From, name: string) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]));
}
