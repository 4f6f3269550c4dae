import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { LARGEST_METADATA_KB, nameIdOf } from "./presets";
import { pemOf, type SamlForm, type SamlRefusal, USUALLY_PERSISTENT } from "./settings";
import { attributeOf, BY_POST, BY_REDIRECT, isNamed, isTrue, parseXml, select, textOf } from "./xml";

/** An app's metadata. The operator vouches for it, so a signature on it is not looked at. */
export function readMetadata(text: string): Outcome<"xml-refused", { form: SamlForm; nameId?: string }> {
  const no = (item: string): Outcome<"xml-refused", never> => refused("xml-refused", { item });
  if (text.length > LARGEST_METADATA_KB * 1024) return no(`it is over ${LARGEST_METADATA_KB} kB`);
  if (/^\s*https?:/.test(text)) return no("give the XML itself, and not its address");
  const parsed = parseXml(text.trim(), 4000);
  if (!parsed.ok) return parsed;
  const entities = isNamed(parsed.root, "md:EntityDescriptor")
    ? [parsed.root]
    : select(parsed.root, "md:EntityDescriptor");
  const [provider, ...others] = entities.flatMap((entity) => select(entity, "md:SPSSODescriptor"));
  if (!provider) return no("it describes no service provider. Give the app's metadata, and not an identity provider's");
  if (others.length > 0) return no("it describes several apps");

  const endpoints = (name: string, binding: string): Element[] =>
    select(provider, `md:${name}`).filter((endpoint) => attributeOf(endpoint, "Binding") === binding);
  const rank = (endpoint: Element): number =>
    isTrue(endpoint, "isDefault") ? 0 : endpoint.hasAttribute("isDefault") ? 2 : 1;
  const acs = endpoints("AssertionConsumerService", BY_POST).toSorted((a, b) => rank(a) - rank(b));
  if (acs.length === 0) return no("it has no address that takes a response by POST");
  const indexOf = (endpoint: Element): string =>
    acs.length > 1 && /^\d{1,5}$/.test(attributeOf(endpoint, "index")) ? `${attributeOf(endpoint, "index")}=` : "";
  const [redirected, posted] = [BY_REDIRECT, BY_POST].map((binding) => {
    const [endpoint] = endpoints("SingleLogoutService", binding);
    return attributeOf(endpoint, "ResponseLocation") || attributeOf(endpoint, "Location");
  });
  const certificates = select(provider, "md:KeyDescriptor")
    .filter((key) => attributeOf(key, "use") !== "encryption")
    .flatMap((key) => select(key, "ds:KeyInfo", "ds:X509Data", "ds:X509Certificate").slice(0, 1));
  const formats = select(provider, "md:NameIDFormat").flatMap((format) => nameIdOf(textOf(format)) ?? []);
  return accepted({
    form: {
      samlEntityId: attributeOf(provider.parentNode as Element, "entityID"),
      samlAcs: acs.map((endpoint) => indexOf(endpoint) + attributeOf(endpoint, "Location")),
      samlLogoutUri: redirected || (posted && `POST=${posted}`),
      samlCertificates: certificates.map((certificate) => pemOf(textOf(certificate).replace(/\s/g, ""))).join("\n"),
      samlRequiresSigned: isTrue(provider, "AuthnRequestsSigned"),
    },
    nameId: formats.find((kind) => kind !== "transient"),
  });
}

/** What is given beside the metadata goes over it. What the metadata leaves out stays, so it loosens no rule. */
export function withMetadata<Form extends SamlForm>(
  form: Form,
  stored?: SamlForm,
): Outcome<SamlRefusal, { form: Form }> {
  const read = readMetadata(form.samlMetadata ?? "");
  if (!read.ok) return refused("saml-unusable", { item: `The metadata can't be used: ${read.item}.` });
  if (stored?.samlEntityId && stored.samlEntityId !== read.form.samlEntityId && !form.samlEntityId)
    return refused("saml-unusable", {
      item: `That metadata is of “${read.form.samlEntityId?.slice(0, 100)}”, and not of this app. If its entity id has changed, give that too.`,
    });
  const given = Object.fromEntries(Object.entries(read.form).filter(([, value]) => value));
  // Another NameID would make strangers of the app's users.
  const nameId = !stored?.samlEntityId && read.nameId === "persistent" && { samlNameId: USUALLY_PERSISTENT };
  return accepted({ form: { ...given, ...nameId, ...form } });
}
