import { NEW_APP } from "@/lib/apps/app-form";
import { addApp, updateApp } from "@/lib/apps/apps";
import { readMetadata } from "@/lib/apps/saml/metadata";
import { parseSaml } from "@/lib/apps/saml/settings";
import { byCommand } from "@/test/actors";
import { newSamlKey, samlApp } from "@/test/saml";
import { codeOf, ok, setUpWorld } from "@/test/world";
import fc from "fast-check";
import { sign } from "node:crypto";
import { deflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import { checkRequest } from "./check-request";
import { metadataXml } from "./documents";
import { samlKeys } from "./keys";

const world = setUpWorld();
const [key, otherKey] = [await newSamlKey(), await newSamlKey()];
const SIGNING = { ...key, signatureAlgorithm: "sha256", digestAlgorithm: "sha256" };
const BY_POST = { authnRequestBinding: "HTTP-POST", skipRequestCompression: true };

const formOf = (xml) => `SAMLRequest=${encodeURIComponent(Buffer.from(xml).toString("base64"))}`;
const verdict = async (sent) => {
  const checked = await checkRequest(world.ctx, sent);
  return checked.ok ? "taken" : checked.kind === "saml-faulty" ? checked.item : checked.kind;
};
const posted = async (app, changes = {}) =>
  atob((await app.like({ ...BY_POST, ...changes }).getAuthorizeMessageAsync("")).SAMLRequest);
const queryOf = async (app, changes = {}) => (await app.address(changes, "state")).split("?")[1];

test("checks a redirect's signature over the query as it was sent", async () => {
  const app = await samlApp(world, {}, SIGNING);
  const query = await queryOf(app);
  expect([await verdict(query), await verdict(await queryOf(app, { signatureAlgorithm: "sha1" }))]).toEqual([
    "taken",
    "taken",
  ]);
  for (const bad of [
    query.replace("=state", "=other"),
    query.replace(/&Signature=.*/, ""),
    query.replace("rsa-sha256", "hmac-sha1"),
    await queryOf(app, otherKey),
  ])
    expect(await verdict(bad)).toBe("saml-signature");
  expect(await verdict(`${query}&RelayState=other`)).toBe("it has a parameter twice");

  // As .NET writes it.
  const covered = query.replace(/&Signature=.*/, "").replace(/%[\dA-F]{2}/g, (escape) => escape.toLowerCase());
  const signature = encodeURIComponent(sign("sha256", Buffer.from(covered), key.privateKey).toString("base64"));
  expect(await verdict(`Signature=${signature}&${covered.split("&").reverse().join("&")}`)).toBe("taken");
});

test("checks a form's signature, and reads nothing that it does not cover", async () => {
  const app = await samlApp(world, {}, SIGNING);
  const xml = await posted(app, { forceAuthn: true });
  expect(await checkRequest(world.ctx, formOf(xml))).toMatchObject({ asked: { forceAuthn: true } });
  const [signature] = /<Signature.*<\/Signature>/s.exec(xml);
  const bare = xml.replace(signature, "").replace(/<\?xml.*?>/, "");
  const wrapping = (id) =>
    bare
      .replace(/ ID=".*?"/, id)
      .replace(' ForceAuthn="true"', "")
      .replace("</saml:Issuer>", `$&${signature}<samlp:Extensions>${bare}</samlp:Extensions>`);
  for (const bad of [
    xml.replace(' ForceAuthn="true"', ""),
    bare,
    wrapping(' ID="_other"'),
    wrapping("$&"),
    wrapping(/ ID=".*?(?=")/.exec(bare)[0] + ' "'),
    await posted(app, otherKey),
  ])
    expect(await verdict(formOf(bad))).toBe("saml-signature");

  ok(await updateApp(byCommand(world.ctx), app.id, { samlRequiresSigned: false }));
  expect([await verdict(formOf(bare)), await verdict(formOf(await posted(app, otherKey)))]).toEqual([
    "taken",
    "saml-signature",
  ]);
});

test("refuses bad XML, and says what is wrong", async () => {
  const xml = await posted(await samlApp(world));
  const holding = (inner) => formOf(xml.replace("</saml:Issuer>", `$&${inner}`));
  const cases = [
    [
      formOf(xml.replace("<samlp:", '<!DOCTYPE a [<!ENTITY e SYSTEM "file:///nothing">]>$&')),
      "it has a DTD or an entity",
    ],
    [holding("&e;"), "it is not well-formed XML"],
    [formOf(xml.slice(0, -30)), "it is not well-formed XML"],
    [holding("<a>".repeat(20) + "</a>".repeat(20)), "it is over 20 levels deep"],
    [holding("<a/>".repeat(100)), "it has over 100 tags"],
    [
      holding(`<a ${Array.from({ length: 100 }, (_, index) => `a${index} = ""`).join(" ")}/>`),
      "it has over 100 attributes",
    ],
    [holding(" ".repeat(33_000)), "its XML is over 32 kB"],
    [formOf(deflateRawSync(Buffer.alloc(30_000_000))), "its XML is over 32 kB"],
    [`a=${"a".repeat(70_000)}`, "it is over 64 kB"],
    ["", "it has no SAMLRequest"],
    [formOf(xml.replace("localhost:3000", "other.test")), "it is meant for http://other.test/saml/sso"],
    [formOf(xml.replace("HTTP-POST", "HTTP-Artifact")), "it wants its response by another binding than POST"],
  ];
  for (const [sent, why] of cases) expect(await verdict(sent)).toBe(why);
});

const metadata = (inner) =>
  `<m:EntitiesDescriptor xmlns:m="urn:oasis:names:tc:SAML:2.0:metadata"><m:EntityDescriptor entityID="zoom.test"><m:SPSSODescriptor>${inner}</m:SPSSODescriptor></m:EntityDescriptor></m:EntitiesDescriptor>`;
const acs = (binding, index, more = "") =>
  `<m:AssertionConsumerService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-${binding}" Location="https://zoom.test/${index}" index="${index}" ${more}/>`;

test("registers an app by its metadata, and finds its address by index or by default", async () => {
  const add = (samlMetadata) => addApp(byCommand(world.ctx), { ...NEW_APP, name: "Zoom", samlMetadata });
  const text = metadata(acs("Artifact", 0) + acs("POST", 1) + acs("POST", 2, 'isDefault="true"'));
  ok(await add(text));
  const ask = (more) =>
    checkRequest(
      world.ctx,
      formOf(
        `<AuthnRequest xmlns="urn:oasis:names:tc:SAML:2.0:protocol" ID="_1" Version="2.0" ${more}><Issuer xmlns="urn:oasis:names:tc:SAML:2.0:assertion"> zoom.test </Issuer></AuthnRequest>`,
      ),
    );
  const answers = await Promise.all(
    ["", 'AssertionConsumerServiceIndex="1"', 'AssertionConsumerServiceIndex="0"'].map(ask),
  );
  expect(answers.map((each) => each.asked?.acs ?? each.kind)).toEqual([
    "https://zoom.test/2",
    "https://zoom.test/1",
    "saml-acs",
  ]);

  expect(codeOf(await add(text))).toBe("entity-id-taken");
  expect((await add(metadataXml(world.ctx, await samlKeys(world.ctx)))).item).toContain(
    "describes no service provider",
  );
  expect((await add(metadata(acs("Artifact", 0)))).item).toContain("no address that takes a response by POST");
  expect(codeOf(await add(text.replace("https://zoom.test/2", "javascript:/alert(1)")))).toBe("uri-unusable");
});

test("keeps the operator's rules when metadata is given again, and refuses another app's", async () => {
  const rules = {
    samlRequiresSigned: true,
    samlCertificates: key.publicCert,
    samlLogoutUri: "https://app.test/bye",
    samlNameId: "username",
  };
  const app = await samlApp(world, rules);
  const again = (samlMetadata) => updateApp(byCommand(world.ctx), app.id, { samlMetadata });
  const saved = ok(await again(app.samlMetadata.replace("app.test/acs", "app.test/new"))).app;
  expect(saved).toMatchObject({
    ...rules,
    samlCertificates: [expect.any(String)],
    samlAcs: ["https://app.test/new?so=1&a=2"],
  });
  expect((await again(metadata(acs("POST", 1)))).item).toContain("not of this app");
});

const PIECES = [
  "<",
  ">",
  '"',
  "'",
  "&",
  "&#0;",
  "&#xD800;",
  "&#99999999;",
  "\0",
  "<!--",
  "-->",
  "<![CDATA[",
  "]]>",
  "<?a ?>",
  "</",
  "/>",
  ' xmlns="',
  ' ID="_a"',
  "<Reference/>",
  "😀",
  "",
];
const damaged = (text) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.nat(12), fc.constantFrom(...PIECES)), { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((made, [at, cut, piece]) => made.slice(0, at) + piece + made.slice(at + cut), text));

test("no damage to a request or to metadata throws, leads elsewhere, or changes what was signed", async () => {
  const [plain, signing] = [await samlApp(world), await samlApp(world, {}, SIGNING)];
  const fixed = async (app) => await posted(app, { generateUniqueId: () => "_fixed", forceAuthn: true });
  const [unsigned, signed] = [await fixed(plain), await fixed(signing)];
  const original = (await checkRequest(world.ctx, formOf(signed))).asked;
  let taken = 0;
  for (const xml of fc.sample(damaged(unsigned), { seed: 32, numRuns: 600 })) {
    const { asked } = await checkRequest(world.ctx, formOf(xml));
    if (asked) expect((taken++, asked.acs)).toBe(plain.samlAcs[0]);
  }
  expect(taken).toBeGreaterThan(20);
  for (const xml of fc.sample(damaged(signed), { seed: 32, numRuns: 400 }))
    expect((await checkRequest(world.ctx, formOf(xml))).asked ?? original).toEqual(original);
  for (const bytes of fc.sample(fc.uint8Array({ minLength: 1 }), { seed: 32, numRuns: 300 }))
    expect(await verdict(formOf(bytes))).not.toBe("taken");
  for (const xml of fc.sample(damaged(signing.samlMetadata), { seed: 32, numRuns: 400 })) {
    const read = readMetadata(xml);
    const parsed = read.ok && parseSaml(world.ctx.config, read.form, false);
    if (parsed?.ok) expect(JSON.stringify(parsed.settings)).not.toMatch(/\\u0000|\\ud8/);
  }
});
