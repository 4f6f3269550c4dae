import { findRecord, saveRecord } from "@/lib/apps/records";
import { noteRefusal, type RefusalKind } from "@/lib/apps/refusals";
import { MINUTE, SECOND } from "@/lib/platform/clock";
import { SetupError } from "@/lib/platform/config/setup-error";
import { type Context, contextFor } from "@/lib/platform/context";
import { hashToken } from "@/lib/platform/keys/tokens";
import { takeQuota } from "@/lib/platform/limits/quota";
import type { Platform } from "@/lib/platform/platform";
import { createSocket, type RemoteInfo } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import pLimit from "p-limit";
import { clientAt, clientReader, type RadiusClient } from "./clients";
import { type AccessRequest, readRequest, writeReply } from "./packets";
import { answerRequest } from "./sign-in";

const MOST_WAITING = 500;
/** Fewer than there are slots for hashing, so that the web always has one. */
const AT_ONCE = 2;
/** By then its client has given up. */
const STALE_MS = 30 * SECOND;
const RESEND_MS = MINUTE;
const MOST_NOTES_A_MINUTE = 5;

/** Gives the function that stops it. */
export async function listenForRadius(platform: Platform): Promise<() => Promise<void>> {
  const { RADIUS_PORT, HOST, RADIUS_HOST = HOST } = platform.config;
  const socket = createSocket(isIPv6(RADIUS_HOST) ? "udp6" : "udp4");
  await once(socket.bind(RADIUS_PORT, RADIUS_HOST), "listening").catch(({ code }: NodeJS.ErrnoException) => {
    socket.close();
    throw new SetupError(
      `Cannot listen for RADIUS on ${RADIUS_HOST}, port ${RADIUS_PORT} (${code}). Check RADIUS_HOST and RADIUS_PORT.`,
    );
  });
  const [clients, inTurn] = [clientReader(contextFor(platform)), pLimit(AT_ONCE)];
  const waiting = new Map<string, Promise<Buffer | undefined>>();
  let stopping = false;

  // Anyone can send a packet, under any address, so only the first few of each minute are told of.
  let noted = { until: 0, causes: new Set<string>() };
  function isNews(cause: string): boolean {
    if (Date.now() > noted.until) noted = { until: Date.now() + MINUTE, causes: new Set() };
    return noted.causes.size < MOST_NOTES_A_MINUTE && !noted.causes.has(cause) && Boolean(noted.causes.add(cause));
  }
  async function drop(ctx: Context, kind: RefusalKind, about: RadiusClient[]): Promise<undefined> {
    if (!isNews(`${kind} ${ctx.client.address}`)) return;
    for (const appId of about.length > 0 ? about.map(({ app }) => app.id) : [undefined])
      await noteRefusal(ctx, appId, kind, ctx.client.address ?? "");
  }

  async function replyTo(datagram: Buffer, address: string, key: string): Promise<Buffer | undefined> {
    const [ctx, cameAt, all] = [contextFor(platform, { address, userAgent: null }), Date.now(), await clients()];
    const client = clientAt(all, address);
    if (!client) return drop(ctx, "radius-stranger", all);
    const request = readRequest(datagram, client.secret, client.app.radiusAllowsUnsigned);
    if (!request.ok) return drop(ctx, request.code, [client]);
    return inTurn(() =>
      stopping || Date.now() > cameAt + STALE_MS ? undefined : answerOnce(ctx, client, request, key),
    );
  }

  socket.on("error", (err) => platform.log.error({ err }, "the RADIUS socket failed"));
  socket.on("message", (datagram: Buffer, { address, port }: RemoteInfo) => {
    if (stopping || waiting.size >= MOST_WAITING || datagram.length < 20 || port === 0) return;
    const key = hashToken(`${address} ${port} ${datagram.toString("base64")}`);
    // The answer to the first goes to the same port, and does for both.
    if (waiting.has(key)) return;
    const answered = replyTo(datagram, address.replace(/^::ffff:(?=\d+\.)/, "").replace(/%.*/, ""), key).catch(
      (err: unknown) => {
        // With no answer, the client asks its next server.
        if (isNews("failure"))
          platform.log.error({ err }, "could not answer a RADIUS request; is the database reachable?");
        return undefined;
      },
    );
    waiting.set(key, answered);
    void answered.then((reply) => {
      waiting.delete(key);
      if (reply) socket.send(reply, port, address, () => undefined);
    });
  });

  return async () => {
    stopping = true;
    await Promise.all(waiting.values());
    await new Promise(setImmediate);
    await once(socket.close(), "close");
  };
}

/** A request that is resent, to any instance, gets the answer that the first one got. The quota picks which is the first. */
async function answerOnce(
  ctx: Context,
  { app, secret }: RadiusClient,
  request: AccessRequest,
  key: string,
): Promise<Buffer | undefined> {
  if (!(await takeQuota(ctx, { name: `radius:${key}`, limit: 1, windowMs: RESEND_MS })).ok) {
    const kept = await findRecord(ctx, "RadiusReply", key);
    return kept && Buffer.from(String(kept.reply), "base64");
  }
  const reply = writeReply(request, secret, await answerRequest(ctx, app, request));
  await saveRecord(ctx, "RadiusReply", key, { reply: reply.toString("base64") }, RESEND_MS / SECOND);
  return reply;
}
