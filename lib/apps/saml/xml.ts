// Whatever imports this is itself imported only when SAML is used.
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { DOMImplementation, DOMParser, XMLSerializer } from "@xmldom/xmldom";

const NAMESPACES = {
  saml: "urn:oasis:names:tc:SAML:2.0:assertion",
  samlp: "urn:oasis:names:tc:SAML:2.0:protocol",
  md: "urn:oasis:names:tc:SAML:2.0:metadata",
  ds: "http://www.w3.org/2000/09/xmldsig#",
};

type Name = `${keyof typeof NAMESPACES}:${string}`;

function partsOf(name: Name): [namespace: string, local: string] {
  const [prefix, local = ""] = name.split(":");
  return [NAMESPACES[prefix as keyof typeof NAMESPACES], local];
}

export const SAML_PROTOCOL = NAMESPACES.samlp;
export const BY_POST = "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST";
export const BY_REDIRECT = "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect";

const DEEPEST = 20;

/** The `item` of a refusal says what is wrong, as the end of a sentence. The caller has limited the length. */
export function parseXml(text: string, mostTags: number): Outcome<"xml-refused", { root: Element }> {
  const no = (item: string): Outcome<"xml-refused", never> => refused("xml-refused", { item });
  if (/<!(?!--|\[CDATA\[)/.test(text)) return no("it has a DTD or an entity");
  if (text.split("<", mostTags + 2).length > mostTags + 1) return no(`it has over ${mostTags} tags`);
  // Checking a signature takes time by the square of their number.
  if (text.split(/=\s*["']/, mostTags + 2).length > mostTags + 1) return no(`it has over ${mostTags} attributes`);
  // The parser would mend what it can, and go on.
  let faulty = false;
  let root: Element | null = null;
  try {
    root = new DOMParser({ errorHandler: () => (faulty = true) }).parseFromString(text, "text/xml").documentElement;
  } catch {
    faulty = true;
  }
  if (faulty || !root) return no("it is not well-formed XML");
  let level = [root];
  for (let depth = 0; depth < DEEPEST; depth++) level = level.flatMap(elementsIn);
  return level.length > 0 ? no(`it is over ${DEEPEST} levels deep`) : accepted({ root });
}

function elementsIn(parent: Element): Element[] {
  return Array.from(parent.childNodes).filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);
}

export function isNamed(element: Element, name: Name): boolean {
  const [namespace, local] = partsOf(name);
  return element.namespaceURI === namespace && element.localName === local;
}

/** The elements at the end of this path of children. */
export function select(from: Element, ...path: Name[]): Element[] {
  return path.reduce((found, name) => found.flatMap(elementsIn).filter((child) => isNamed(child, name)), [from]);
}

export function textOf(element: Element | undefined): string {
  return element?.textContent?.trim() ?? "";
}

export function attributeOf(element: Element | undefined, name: string): string {
  return element?.getAttribute(name)?.trim() ?? "";
}

export function isTrue(element: Element, name: string): boolean {
  return ["true", "1"].includes(attributeOf(element, name));
}

/** An attribute that is undefined is left out, and so is a child that is false. */
export type Tree = [name: Name, attributes: Record<string, string | undefined>, ...children: (Tree | string | false)[]];

/** What XML can't hold, and what parsers would each read as a line's end of their own. */
const UNWRITABLE = /[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/gu;

export function writeXml(tree: Tree): string {
  const document = new DOMImplementation().createDocument(null, null);
  function build([name, attributes, ...children]: Tree): Element {
    const element = document.createElementNS(partsOf(name)[0], name);
    for (const [key, value] of Object.entries(attributes))
      if (value !== undefined) element.setAttribute(key, value.replace(UNWRITABLE, " "));
    for (const child of children)
      if (child)
        element.appendChild(
          typeof child === "string" ? document.createTextNode(child.replace(UNWRITABLE, " ")) : build(child),
        );
    return element;
  }
  return new XMLSerializer().serializeToString(build(tree));
}
