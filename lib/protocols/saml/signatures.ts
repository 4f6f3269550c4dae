import { pemOf } from "@/lib/apps/saml/settings";
import { parseXml, select, type Tree, writeXml } from "@/lib/apps/saml/xml";
import type { Context } from "@/lib/platform/context";
import type { SamlKey } from "@/lib/platform/generated/client";
import { openJson } from "@/lib/platform/keys/keyring";
import { signingKeyOwner } from "@/lib/protocols/oidc/signing-keys";
import { createPrivateKey, type JsonWebKey, type KeyObject } from "node:crypto";
import { type SignatureAlgorithm, SignedXml } from "xml-crypto";

export const RSA_SHA256 = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256";
const EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#";

/** A key's first use costs as much again, so each is kept once it is opened. Which keys there are is never cached. */
const opened = new Map<string, KeyObject>();

function privateKeyOf(ctx: Context, { id, sealedKey }: SamlKey): KeyObject {
  const key =
    opened.get(id) ??
    createPrivateKey({ key: openJson<JsonWebKey>(ctx.keyring, sealedKey, signingKeyOwner(id)), format: "jwk" });
  opened.set(id, key);
  return key;
}

export function certificateData({ certificate }: SamlKey): Tree {
  return ["ds:X509Data", {}, ["ds:X509Certificate", {}, certificate]];
}

/** Signs the element at this XPath. The schema wants the signature after its first child, the issuer. */
export function signElement(ctx: Context, key: SamlKey, xml: string, xpath: string): string {
  const signer = new SignedXml({
    privateKey: privateKeyOf(ctx, key),
    signatureAlgorithm: RSA_SHA256,
    canonicalizationAlgorithm: EXCLUSIVE,
    getKeyInfoContent: () => writeXml(certificateData(key)),
  });
  signer.addReference({
    xpath,
    transforms: ["http://www.w3.org/2000/09/xmldsig#enveloped-signature", EXCLUSIVE],
    digestAlgorithm: "http://www.w3.org/2001/04/xmlenc#sha256",
  });
  signer.computeSignature(xml, { prefix: "ds", location: { reference: `${xpath}/*[1]`, action: "after" } });
  return signer.getSignedXml();
}

function algorithmNamed(name: string): SignatureAlgorithm | undefined {
  const found = Object.entries(new SignedXml().SignatureAlgorithms).find(([known]) => known === name)?.[1];
  return found && new found();
}

export function signQuery(ctx: Context, key: SamlKey, query: string): string {
  return String(algorithmNamed(RSA_SHA256)?.getSignature(query, privateKeyOf(ctx, key)));
}

export interface QuerySignature {
  /** The parameters as they were sent, and not as they would be encoded again. */
  covers: string;
  algorithm: string;
  value: string;
}

export function isQuerySigned({ covers, algorithm, value }: QuerySignature, certificates: string[]): boolean {
  return certificates.some(
    (certificate) => algorithmNamed(algorithm)?.verifySignature(covers, pemOf(certificate), value) === true,
  );
}

/** The message as its signature covers it, which is all that may be read of it afterwards. */
export function signedRoot(xml: string, root: Element, certificates: string[]): Element | undefined {
  const [signature] = select(root, "ds:Signature");
  const references = select(root, "ds:Signature", "ds:SignedInfo", "ds:Reference");
  const id = root.getAttribute("ID");
  if (!signature || references.length !== 1 || references[0]?.getAttribute("URI") !== `#${id}`) return undefined;
  // Each costs a pass over the whole message.
  if (
    signature.getElementsByTagNameNS("*", "Reference").length > 1 ||
    signature.getElementsByTagNameNS("*", "Transform").length > 2
  )
    return undefined;
  for (const certificate of certificates) {
    const checker = new SignedXml({ publicCert: pemOf(certificate), getCertFromKeyInfo: () => null });
    try {
      checker.loadSignature(signature);
      // A wrong digest is wrong under every certificate.
      if (!checker.checkSignature(xml)) return undefined;
      const parsed = parseXml(checker.getSignedReferences()[0] ?? "", xml.length);
      return parsed.ok && parsed.root.tagName === root.tagName && parsed.root.getAttribute("ID") === id
        ? parsed.root
        : undefined;
    } catch {
      // The library throws for a wrong signature, and the next certificate may fit.
    }
  }
  return undefined;
}
