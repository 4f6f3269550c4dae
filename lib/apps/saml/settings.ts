import { type AddressRefusal, checkAddress } from "@/lib/apps/addresses";
import type { Config } from "@/lib/platform/config/config";
import type { App } from "@/lib/platform/generated/client";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { X509Certificate } from "node:crypto";
import { type Field, FIELDS, NAME_IDS, type NameId, nameIdOf, NO_PRESET, presetOf } from "./presets";

export interface SamlForm {
  /** The app's own metadata. It fills in the rest, and is not kept. */
  samlMetadata?: string;
  samlEntityId?: string;
  /** The default first. Each is a URL, or INDEX=URL for an app that asks for one by its index. */
  samlAcs?: string[];
  /** A URL, or POST=URL for an app that takes no redirect there. */
  samlLogoutUri?: string;
  /** In PEM, or bare base64. */
  samlCertificates?: string;
  samlRequiresSigned?: boolean;
  samlPreset?: string;
  samlNameId?: string;
  /** Each as NAME=FIELD, or NAME= to leave out one of the preset's. */
  samlAttributes?: string[];
}

export type SamlRefusal = AddressRefusal | "saml-unusable";

type SamlSettings = Pick<App, Exclude<keyof SamlForm, "samlMetadata">>;

/** Parts an endpoint's mark from its address. */
export function endpointOf(text: string): { mark?: string; url: string } {
  const [, mark, url = text] = /^(\d{1,5}|POST)=(.*)$/.exec(text) ?? [];
  return { mark, url };
}

function attributeIn(typed: string): { name: string; field?: Field } | undefined {
  const [, name, given] = /^\s*([!-~]{1,200}?)\s*=\s*([\w-]*)\s*$/.exec(typed) ?? [];
  const field = FIELDS.find((each) => each === given);
  return name && (field || !given) ? { name, field } : undefined;
}

/** By name. The app's own go over its preset's. */
export function attributeFields(app: App): Map<string, Field | undefined> {
  const own = app.samlAttributes.flatMap((text) => attributeIn(text) ?? []);
  return new Map([
    ...Object.entries(presetOf(app).attributes),
    ...own.map(({ name, field }) => [name, field] as const),
  ]);
}

/** What an app's metadata can choose. Unlike the operator's choice, it gives way to a preset and to the request. */
export const USUALLY_PERSISTENT = "usually-persistent";

export function nameIdFor(app: Pick<App, "samlNameId" | "samlPreset">, askedFormat: string = ""): NameId {
  const chosen = (Object.keys(NAME_IDS) as NameId[]).find((kind) => kind === app.samlNameId);
  return (
    chosen ??
    presetOf(app).nameId ??
    nameIdOf(askedFormat) ??
    (app.samlNameId === USUALLY_PERSISTENT ? "persistent" : "email")
  );
}

export function nameIdWords(app: Pick<App, "samlNameId" | "samlPreset">): string {
  const [kind, ifAsked] = [nameIdFor(app), nameIdFor(app, NAME_IDS.transient)];
  return kind === ifAsked
    ? `The NameID is “${kind}”.`
    : `The NameID is what each request asks for, and otherwise, as from the tile, “${kind}”. If the app asks for another, choose that one.`;
}

export function pemOf(certificate: string): string {
  return `-----BEGIN CERTIFICATE-----\n${certificate.replace(/.{1,64}/g, "$&\n")}-----END CERTIFICATE-----`;
}

/** Nothing unless each is a certificate of an RSA key. */
function certificatesIn(typed: string): string[] | undefined {
  const parts = typed.split(/-----(?:BEGIN|END) CERTIFICATE-----/).map((part) => part.replace(/\s/g, ""));
  const certificates = typed.includes("-----") ? parts.filter((_, index) => index % 2) : parts.filter(Boolean);
  try {
    const parsed = certificates.map((text) => new X509Certificate(Buffer.from(text, "base64")));
    const usable =
      parsed.every(({ publicKey }) => publicKey.asymmetricKeyType === "rsa") && (parsed.length > 0 || !typed.trim());
    return usable ? [...new Set(parsed.map(({ raw }) => raw.toString("base64")))] : undefined;
  } catch {
    return undefined;
  }
}

export function isSaml({ samlMetadata, samlEntityId, samlAcs, samlPreset }: SamlForm): boolean {
  return Boolean(samlMetadata || samlEntityId || samlAcs?.length || samlPreset);
}

export function parseSaml(
  config: Config,
  form: SamlForm,
  allowsHttp: boolean,
): Outcome<SamlRefusal, { settings: SamlSettings }> {
  const no = (item: string): Outcome<SamlRefusal, never> => refused("saml-unusable", { item });
  const { samlLogoutUri, samlPreset, samlNameId, samlAttributes = [], samlRequiresSigned = false } = form;
  const preset = presetOf(form);
  if (samlPreset && preset === NO_PRESET) return no(`There is no preset “${samlPreset.slice(0, 100)}”.`);
  if (samlNameId && ![...Object.keys(NAME_IDS), USUALLY_PERSISTENT].includes(samlNameId))
    return no(`The NameID is one of ${Object.keys(NAME_IDS).join(", ")}.`);

  const entityId = form.samlEntityId?.trim() || preset.entityId;
  const acs = [...new Set(form.samlAcs?.length ? form.samlAcs : [preset.acs ?? []].flat())];
  if (isSaml(form) && !(entityId && acs.length > 0))
    return no("A SAML app needs its metadata, or both its entity id and its ACS address.");
  if (entityId && (!/^\P{C}+$/u.test(entityId) || Buffer.byteLength(entityId) > 1024))
    return no("An entity id is one line of up to 1,024 characters.");
  const checks = [...acs, ...(samlLogoutUri ? [samlLogoutUri] : [])].map((text) =>
    checkAddress(config, endpointOf(text).url, { allowsHttp }),
  );
  const bad = checks.find((check) => !check.ok);
  if (bad && !bad.ok) return bad;

  const certificates = certificatesIn(form.samlCertificates ?? "");
  if (!certificates || certificates.length > 5) return no("Give up to 5 certificates of RSA keys, in PEM or base64.");
  if (samlRequiresSigned && certificates.length === 0)
    return no("Signed requests can't be required without the app's certificate.");
  const unread = samlAttributes.find((text) => !attributeIn(text));
  if (unread !== undefined)
    return no(
      `“${unread.slice(0, 100)}” isn't an attribute. Write it like mail=email, with one of ${FIELDS.join(", ")}.`,
    );

  return accepted({
    settings: {
      samlEntityId: entityId ?? null,
      samlAcs: acs,
      samlLogoutUri: samlLogoutUri || null,
      samlCertificates: certificates,
      samlRequiresSigned,
      samlPreset: samlPreset || null,
      samlNameId: samlNameId || null,
      samlAttributes,
    },
  });
}

export function samlFormOf(
  app: App,
): Record<"samlEntityId" | "samlLogoutUri" | "samlCertificates" | "samlPreset" | "samlNameId", string> {
  return {
    samlEntityId: app.samlEntityId ?? "",
    samlLogoutUri: app.samlLogoutUri ?? "",
    samlCertificates: app.samlCertificates.map(pemOf).join("\n"),
    samlPreset: app.samlPreset ?? "",
    samlNameId: app.samlNameId ?? "",
  };
}
