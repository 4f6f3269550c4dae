import { createHmac } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import radius from "radius";

export async function freeUdpPort() {
  const socket = createSocket("udp4");
  await once(socket.bind(0, "127.0.0.1"), "listening");
  const { port } = socket.address();
  await once(socket.close(), "close");
  return port;
}

/** A client on loopback, which asks one thing at a time. It checks both authenticators of each reply. */
export async function radiusClient(port: number, secret: string, address = "127.0.0.1") {
  const socket = createSocket("udp4").unref();
  await once(socket.bind(0, address), "listening");
  const client = {
    packet: (attributes: unknown[], signed = true, key = secret) =>
      radius.encode({ code: "Access-Request", secret: key, attributes, add_message_authenticator: signed }),
    post: (packet: Buffer, to = port) => new Promise((resolve) => socket.send(packet, to, "127.0.0.1", resolve)),
    async send(packet: Buffer, to = port) {
      const answered = once(socket, "message");
      await client.post(packet, to);
      const [bytes] = await answered;
      const covered = Buffer.from(bytes).fill(packet.subarray(4, 20), 4, 20).fill(0, 22, 38);
      const isSigned =
        bytes[20] === 80 && createHmac("md5", secret).update(covered).digest().equals(bytes.subarray(22, 38));
      if (!isSigned || !radius.verify_response({ request: packet, response: bytes, secret }))
        throw new Error("That is no reply to this request.");
      const { code, attributes, raw_attributes } = radius.decode({ packet: bytes, secret });
      return {
        code: code.replace("Access-", ""),
        state: attributes.State,
        message: attributes["Reply-Message"],
        raw: raw_attributes,
        bytes,
      };
    },
    ask: (name: string, password: string, state?: Buffer, to = port) =>
      client.send(
        client.packet([["User-Name", name], ["User-Password", password], ...(state ? [["State", state]] : [])]),
        to,
      ),
    close: () => void socket.close(),
  };
  return client;
}
