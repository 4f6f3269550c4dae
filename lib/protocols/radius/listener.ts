import { claimRecord, findRecord, saveRecord } from "@/lib/apps/records";
import { noteRefusal, type RefusalKind } from "@/lib/apps/refusals";
import { DAY, MINUTE, SECOND } from "@/lib/platform/clock";
import { SetupError } from "@/lib/platform/config/setup-error";
import { type Context, contextFor } from "@/lib/platform/context";
import { hashToken } from "@/lib/platform/keys/tokens";
import type { Platform } from "@/lib/platform/platform";
import { createSocket, type RemoteInfo } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import pLimit from "p-limit";
import { clientAt, clientReader, type RadiusClient } from "./clients";
import { type AccessRequest, HEADER_BYTES, LARGEST_PACKET, readRequest, writeReply } from "./packets";
import { answerRequest } from "./sign-in";

const MOST_WAITING = 500;
/** Of those, for packets that would get no answer by the clients as they were last read. */
const MOST_STRANGERS = 50;
/** By then its client has given up. */
const STALE_MS = 10 * SECOND;
const RESEND_SECONDS = MINUTE / SECOND;
const REPLAY_SECONDS = (30 * DAY) / SECOND;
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
  const clients = clientReader(contextFor(platform));
  let [known, strangers] = [await clients(), 0];
  // Fewer than there are slots for hashing, so that the web always has one. A directory's binds take none, and may be slow.
  const inTurn = pLimit(platform.config.LDAP_URL ? 16 : 2);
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
    const client = clientAt((known = all), address);
    if (!client) return drop(ctx, "radius-stranger", all);
    const request = readRequest(datagram, client.secret, client.app.radiusAllowsUnsigned);
    if (!request.ok) return drop(ctx, request.code, [client]);
    const answer = async (): Promise<Buffer | undefined> =>
      stopping || Date.now() > cameAt + STALE_MS
        ? undefined
        : ((await answerOnce(ctx, client, request, key)) ?? drop(ctx, "radius-replayed", [client]));
    // The answer to a challenge has no password to check, and does not wait behind those that have.
    return request.state === undefined ? inTurn(answer) : answer();
  }

  socket.on("error", (err) => platform.log.error({ err }, "the RADIUS socket failed"));
  socket.on("message", (datagram: Buffer, { address, port }: RemoteInfo) => {
    if (
      stopping ||
      waiting.size >= MOST_WAITING ||
      datagram.length < HEADER_BYTES ||
      datagram.length > LARGEST_PACKET ||
      port === 0
    )
      return;
    const sender = address.replace(/^::ffff:(?=\d+\.)/, "").replace(/%.*/, "");
    const client = clientAt(known, sender);
    const isStranger = Number(!client || !readRequest(datagram, client.secret, client.app.radiusAllowsUnsigned).ok);
    if (strangers + isStranger > MOST_STRANGERS) return;
    const key = hashToken(`${address} ${port} ${datagram.toString("base64")}`);
    // The answer to the first goes to the same port, and does for both.
    if (waiting.has(key)) return;
    strangers += isStranger;
    const answered = replyTo(datagram, sender, key).catch((err: unknown) => {
      // With no answer, the client asks its next server.
      if (isNews("failure"))
        platform.log.error({ err }, "could not answer a RADIUS request; is the database reachable?");
      return undefined;
    });
    waiting.set(key, answered);
    void answered.then((reply) => {
      waiting.delete(key);
      strangers -= isStranger;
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

/**
 * A request that is resent, to any instance, gets the answer that the first one got. Any other with its authenticator gets
 * none: a replayed password and code would count as a wrong code. A client may keep its authenticator for a challenge's answer.
 */
async function answerOnce(
  ctx: Context,
  { app, secret }: RadiusClient,
  request: AccessRequest,
  key: string,
): Promise<Buffer | undefined> {
  const seen = `${app.id} ${request.authenticator.toString("hex")} ${request.state ?? ""}`;
  if (!(await claimRecord(ctx, "RadiusRequest", seen, request.state === undefined ? REPLAY_SECONDS : RESEND_SECONDS))) {
    const kept = await findRecord(ctx, "RadiusReply", key);
    return kept && Buffer.from(String(kept.reply), "base64");
  }
  const reply = writeReply(request, secret, await answerRequest(ctx, app, request));
  await saveRecord(ctx, "RadiusReply", key, { reply: reply.toString("base64") }, RESEND_SECONDS);
  return reply;
}
