import { SHORT_LIFE_FLAGS } from "@/scripts/test-run/node-flags";
import { TELL_SCRIPTS } from "@/test/loaded-scripts";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "./support/fixtures";

// Next copies packages into files of its own, so each is known by a text that only it holds, and a file that has it.
const MARKS = {
  ldapts: ["Socket error. Message type", "ldapts/dist/index.mjs"],
  xmldom: ["[xmldom ", "@xmldom/xmldom/lib/dom-parser.js"],
  "xml-crypto": ["xml-exc-c14n#WithComments", "xml-crypto/lib/signed-xml.js"],
  radius: ["unload_dictionaries", "radius/lib/radius.js"],
  standardwebhooks: ["No matching signature found", "standardwebhooks/dist/index.mjs"],
  // This one is used, and shows that a copy is found.
  "intl-messageformat": ["MISSING_INTL_API", "intl-messageformat/index.js"],
};

test("a site without LDAP, SAML, RADIUS or webhooks loads none of their packages", async ({ ownProduct, unseen }) => {
  for (const [mark, file] of Object.values(MARKS)) expect(readFileSync(`node_modules/${file}`, "utf8")).toContain(mark);
  const LOADED = test.info().outputPath("loaded");
  const product = await ownProduct({ LOADED }, undefined, [...SHORT_LIFE_FLAGS, "--import", TELL_SCRIPTS]);
  const operator = await (await unseen({ product })).signedIn({ operator: true });
  await product.sweep();
  for (const path of ["/login", "/dashboard", "/admin", "/admin/apps", "/admin/webhooks"])
    expect((await operator.page.request.get(product.url + path)).status(), path).toBe(200);
  await product.stop();

  const code = readFileSync(LOADED, "utf8")
    .split(/\r?\n/)
    .filter((url) => url.startsWith("file:") && /node_modules|\.next/.test(url))
    .map((url) => readFileSync(fileURLToPath(url), "utf8"));
  const loaded = Object.keys(MARKS).filter((name) => code.some((text) => text.includes(MARKS[name][0])));
  expect(loaded).toEqual(["intl-messageformat"]);
});
