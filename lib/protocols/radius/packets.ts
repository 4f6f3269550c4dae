import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { cleanField } from "@/lib/platform/text/typed";
import { createHmac, timingSafeEqual } from "node:crypto";
import radius from "radius";

// The library reads and writes packets. The Message-Authenticator is ours: the library compares it as UTF-8 text, in which
// most wrong bytes look alike, and puts it last in a reply, or leaves it out.

const TYPES = {
  userName: 1,
  chap: 3,
  filterId: 11,
  replyMessage: 18,
  state: 24,
  class: 25,
  vendor: 26,
  proxyState: 33,
  eap: 79,
  authenticator: 80,
};
const [HEADER_BYTES, LARGEST_PACKET, LONGEST_VALUE] = [20, 4096, 253];
const FORTINET = 12356;

export type Attribute = [type: number, value: Buffer];

export interface AccessRequest {
  /** Without any padding after it. */
  packet: Buffer;
  name: string;
  /** Unset for any method but PAP. */
  password?: string;
  method: string;
  state?: string;
  proxyStates: Attribute[];
}

export function readRequest(
  datagram: Buffer,
  secret: string,
  allowsUnsigned: boolean,
): Outcome<"radius-malformed" | "radius-unsigned" | "radius-authenticator", AccessRequest> {
  try {
    const { code, length, raw_attributes } = radius.decode_without_secret({ packet: datagram });
    const [packet, attributes] = [datagram.subarray(0, length), raw_attributes as Attribute[]];
    const all = (type: number): Attribute[] => attributes.filter(([each]) => each === type);
    const [signature, ...surplus] = all(TYPES.authenticator).map(([, value]) => value);
    if (code !== "Access-Request" || length < HEADER_BYTES || length > LARGEST_PACKET || surplus.length > 0)
      return refused("radius-malformed");

    const proxyStates = all(TYPES.proxyState);
    // Blast-RADIUS hides its collision in a Proxy-State, which a reply has to echo.
    if (!signature && (!allowsUnsigned || proxyStates.length > 0)) return refused("radius-unsigned");
    if (signature) {
      const at = signature.byteOffset - packet.byteOffset;
      if (
        signature.length !== 16 ||
        !timingSafeEqual(signature, signatureOf(Buffer.from(packet).fill(0, at, at + 16), secret))
      )
        return refused("radius-authenticator");
    }
    // A reply has to have room for them.
    if (Buffer.concat(proxyStates.map(([, value]) => value)).length + 2 * proxyStates.length > 500)
      return refused("radius-malformed");

    const password: unknown = radius.decode({ packet, secret }).attributes["User-Password"];
    const text = (type: number): string | undefined => all(type)[0]?.[1].toString();
    return accepted({
      packet,
      name: cleanField(text(TYPES.userName)),
      password: typeof password === "string" ? password : undefined,
      method: text(TYPES.eap) ? "EAP" : text(TYPES.chap) ? "CHAP" : "MS-CHAP, or with no password",
      state: text(TYPES.state),
      proxyStates,
    });
  } catch {
    return refused("radius-malformed");
  }
}

function signatureOf(packet: Buffer, secret: string): Buffer {
  return createHmac("md5", secret).update(packet).digest();
}

export interface Reply {
  code: "Access-Accept" | "Access-Reject" | "Access-Challenge";
  message?: string;
  state?: string;
  groups?: Attribute[];
}

/** The Message-Authenticator goes first, which guards even a client that does not check it. */
export function writeReply(
  { packet, proxyStates }: AccessRequest,
  secret: string,
  { code, message = "", state, groups = [] }: Reply,
): Buffer {
  const attributes: Attribute[] = [
    ...packed([...message.slice(0, 600)], "").map((value): Attribute => [TYPES.replyMessage, value]),
    ...(state ? [[TYPES.state, Buffer.from(state)] satisfies Attribute] : []),
    ...groups,
    ...proxyStates,
  ];
  const authenticator = packet.subarray(4, HEADER_BYTES);
  const fixed = { code, secret, identifier: packet[1], authenticator, add_message_authenticator: false };
  const encode = (signature: Buffer): Buffer =>
    radius.encode({ ...fixed, attributes: [[TYPES.authenticator, signature], ...attributes] });
  return encode(signatureOf(encode(Buffer.alloc(16)).fill(authenticator, 4, HEADER_BYTES), secret));
}

/** Joined into as few values as will hold them, with no item cut. */
function packed(items: string[], between: string): Buffer[] {
  const values: string[] = [];
  for (const item of items) {
    const longer = values.at(-1) + between + item;
    if (values.length > 0 && Buffer.byteLength(longer) <= LONGEST_VALUE) values[values.length - 1] = longer;
    else values.push(item);
  }
  return values.map((value) => Buffer.from(value));
}

/** `where` is one of `GROUP_ATTRIBUTES`. */
export function groupAttributes(groups: string[], where: string | null): Attribute[] {
  const names = groups.map((name) => Buffer.from(name));
  if (where === "filter-id") return names.map((name) => [TYPES.filterId, name]);
  const classes = packed(groups, ";").map((value): Attribute => [TYPES.class, value]);
  const fortinet = names.map((name): Attribute => [
    TYPES.vendor,
    Buffer.of(0, 0, FORTINET >> 8, FORTINET & 0xff, 1, name.length + 2, ...name),
  ]);
  return [...(where === "fortinet" ? [] : classes), ...(where === "class" ? [] : fortinet)];
}
