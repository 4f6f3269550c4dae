import { parseXml } from "@/lib/apps/saml/xml";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { decodeText } from "@/lib/platform/text/decode";
import { inflateRawSync } from "node:zlib";
import type { QuerySignature } from "./signatures";

// The two bindings: from a query or a form to an XML element.

const LARGEST_XML_KB = 32;
const LARGEST_FORM_KB = 64;
const MOST_TAGS = 100;
export const LONGEST_RELAY_STATE = 4000;

export interface Message {
  xml: string;
  root: Element;
  relayState?: string;
  querySignature?: QuerySignature;
}

const SIGNED = ["SAMLRequest", "RelayState", "SigAlg"];

/** `sent` is the query or the body, undecoded. */
export function readMessage(sent: string): Outcome<"xml-refused", Message> {
  const no = (item: string): Outcome<"xml-refused", never> => refused("xml-refused", { item });
  if (sent.length > LARGEST_FORM_KB * 1024) return no(`it is over ${LARGEST_FORM_KB} kB`);
  // Each value is read from the very piece that a signature covers.
  const pieces = (name: string): string[] => sent.split("&").filter((piece) => piece.startsWith(`${name}=`));
  const value = (name: string): string | undefined => new URLSearchParams(pieces(name)[0]).get(name) ?? undefined;
  const base64 = (name: string): string => (value(name) ?? "").replaceAll(" ", "+");
  if ([...SIGNED, "Signature"].some((name) => pieces(name).length > 1)) return no("it has a parameter twice");
  const relayState = value("RelayState");
  if (relayState && relayState.length > LONGEST_RELAY_STATE)
    return no(`its RelayState is over ${LONGEST_RELAY_STATE} characters`);
  if (!value("SAMLRequest")) return no("it has no SAMLRequest");

  const bytes = unpack(Buffer.from(base64("SAMLRequest"), "base64"));
  if (!bytes || bytes.length > LARGEST_XML_KB * 1024) return no(`its XML is over ${LARGEST_XML_KB} kB`);
  const xml = decodeText(bytes)?.trim() ?? "";
  const parsed = parseXml(xml, MOST_TAGS);
  if (!parsed.ok) return parsed;
  const querySignature = value("Signature")
    ? { covers: SIGNED.flatMap(pieces).join("&"), algorithm: value("SigAlg") ?? "", value: base64("Signature") }
    : undefined;
  return accepted({ xml, root: parsed.root, relayState, querySignature });
}

/** A redirect is deflated and a form is not, but some libraries deflate both. Nothing if it would grow too large. */
function unpack(bytes: Buffer): Buffer | undefined {
  if (/^(\ufeff|\s)*<(\?xml|[\w:]*(Authn|Logout)Request)/.test(bytes.toString("utf8", 0, 100))) return bytes;
  try {
    return inflateRawSync(bytes, { maxOutputLength: LARGEST_XML_KB * 1024 });
  } catch (error) {
    return error instanceof RangeError ? undefined : bytes;
  }
}
