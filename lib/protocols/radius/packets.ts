import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { cleanField } from "@/lib/platform/text/typed";
import { createHmac, timingSafeEqual } from "node:crypto";
import radius from "radius";

// The library hides passwords and writes packets. The Message-Authenticator is ours: the library compares it as UTF-8 text,
// in which most wrong bytes look alike, and only after it has decoded all that a stranger sent.

const TYPES = {
  userName: 1,
  password: 2,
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
export const [HEADER_BYTES, LARGEST_PACKET] = [20, 4096];
const [ACCESS_REQUEST, LONGEST_VALUE, MOST_ATTRIBUTES] = [1, 253, 100];
const FORTINET = 12356;

export type Attribute = [type: number, value: Buffer];

export interface AccessRequest {
  identifier: number;
  authenticator: Buffer;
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
  const length = datagram.length >= HEADER_BYTES ? datagram.readUInt16BE(2) : 0;
  // What follows its length is padding.
  const packet = datagram.subarray(0, length);
  const attributes = packet[0] === ACCESS_REQUEST && packet.length === length && attributesIn(packet);
  if (!attributes) return refused("radius-malformed");
  const all = (type: number): Buffer[] => attributes.flatMap(([each, value]) => (each === type ? [value] : []));
  const [[signature], [hidden], proxyStates] = [all(TYPES.authenticator), all(TYPES.password), all(TYPES.proxyState)];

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
  if (Buffer.concat(proxyStates).length > 500) return refused("radius-malformed");
  if (hidden && (hidden.length === 0 || hidden.length > 128 || hidden.length % 16 !== 0))
    return refused("radius-malformed");

  const text = (type: number): string | undefined => all(type)[0]?.toString();
  const authenticator = packet.subarray(4, HEADER_BYTES);
  return accepted({
    identifier: packet.readUInt8(1),
    authenticator,
    name: cleanField(text(TYPES.userName)),
    password: hidden && revealed(hidden, authenticator, secret),
    method: text(TYPES.eap) ? "EAP" : text(TYPES.chap) ? "CHAP" : "MS-CHAP, or with no password",
    state: text(TYPES.state),
    proxyStates: proxyStates.map((value): Attribute => [TYPES.proxyState, value]),
  });
}

/** Nothing unless they fill the packet exactly. */
function attributesIn(packet: Buffer): Attribute[] | undefined {
  const attributes: Attribute[] = [];
  let at = HEADER_BYTES;
  while (at + 2 <= packet.length && packet.readUInt8(at + 1) >= 2 && attributes.length < MOST_ATTRIBUTES)
    attributes.push([packet.readUInt8(at), packet.subarray(at + 2, (at += packet.readUInt8(at + 1)))]);
  return at === packet.length ? attributes : undefined;
}

/** From a packet that holds nothing else, since the library throws at some vendors' attributes. */
function revealed(hidden: Buffer, authenticator: Buffer, secret: string): string {
  const alone = { code: "Access-Request", secret, authenticator, attributes: [[TYPES.password, hidden]] };
  return String(radius.decode({ packet: radius.encode(alone), secret }).attributes["User-Password"]);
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
  { identifier, authenticator, proxyStates }: AccessRequest,
  secret: string,
  { code, message = "", state, groups = [] }: Reply,
): Buffer {
  const attributes: Attribute[] = [
    ...packed([...message.slice(0, 600)], "").map((value): Attribute => [TYPES.replyMessage, value]),
    ...(state ? [[TYPES.state, Buffer.from(state)] satisfies Attribute] : []),
    ...groups,
    ...proxyStates,
  ];
  const fixed = { code, secret, identifier, authenticator, add_message_authenticator: false };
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
