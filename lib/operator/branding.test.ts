import { keepBrand, PLAIN_BRAND, supportLink } from "@/lib/platform/brand/brand";
import { paletteFor } from "@/lib/platform/brand/palette";
import { asHtml } from "@/lib/platform/mail/html";
import { byCommand } from "@/test/actors";
import { logoPng } from "@/test/logo";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { wcagContrast } from "culori";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { setBranding } from "./branding";

const world = setUpWorld();

test("keeps text readable on every background of both themes, whatever the accent", () => {
  const [light, dark] = readFileSync("app/styles/base.css", "utf8").split("prefers-color-scheme");
  const colour = fc.nat(0xffffff).map((value) => `#${value.toString(16).padStart(6, "0")}`);
  for (const [theme, css] of Object.entries({ light, dark })) {
    const grounds = [...css.matchAll(/--(?:page|surface|sunken|(?!accent)\w+-tint): (#\w+)/g)].map(
      ([, value]) => value,
    );
    const texts = [...css.matchAll(/--(?:text|muted|success|warning|danger|info): (#\w+)/g)].map(([, value]) => value);
    expect([grounds.length, texts.length]).toEqual([7, 6]);
    const readable = (accent) => {
      const { fill, onFill, ink, tint } = paletteFor(accent, theme);
      const pairs = [
        [fill, onFill],
        ...[...grounds, tint].map((ground) => [ink, ground]),
        ...texts.map((text) => [text, tint]),
      ];
      return pairs.every(([one, other]) => wcagContrast(one, other) >= 4.5);
    };
    const examples = ["#ffffff", "#000000", "#ffff00", "#777777", "#767676", "#00ff00"].map((accent) => [accent]);
    fc.assert(fc.property(colour, readable), { numRuns: 1000, examples });
  }
});

test.each([
  [
    "an SVG",
    Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="alert(1)"/>'),
    "logo-wrong-type",
  ],
  [
    "a page that starts as a PNG does",
    Buffer.from("\x89PNG\r\n\x1a\n<script>alert(1)</script>", "latin1"),
    "logo-wrong-type",
  ],
  ["a JPEG cut short", Buffer.from([0xff, 0xd8, 0xff, 0xe0, 0, 0]), "logo-wrong-type"],
  ["a large file", Buffer.concat([logoPng()], 256 * 1024 + 1), "logo-too-large"],
  ["a small file of many pixels", logoPng(4097, 1), "logo-too-wide"],
])("refuses %s as the logo, and saves nothing with it", async (_, logo, code) => {
  expect(codeOf(await setBranding(byCommand(world.ctx), { logo, support: "unsaved" }))).toBe(code);
  expect((await world.ctx.brand.reload()).support).not.toBe("unsaved");
});

test("takes only a colour as the accent, changes only what is given, and reaches another instance", async () => {
  const elsewhere = await keepBrand(world.ctx.prisma);
  expect(codeOf(await setBranding(byCommand(world.ctx), { accent: "red}body{display:none" }))).toBe("accent-unusable");
  ok(await setBranding(byCommand(world.ctx), { accent: " F80 ", logo: logoPng() }));
  ok(await setBranding(byCommand(world.ctx), { support: "help@example.test" }));
  await expect
    .poll(elsewhere.current, { timeout: 15_000 })
    .toMatchObject({ accent: "#ff8800", support: "help@example.test", logo: { width: 240 } });
  ok(await setBranding(byCommand(world.ctx), { logo: null }));
  expect(world.ctx.brand.current()).toMatchObject({ accent: "#ff8800", logo: undefined });
});

test.each([
  ["help@example.test", "mailto:help@example.test"],
  ["a?cc=b@example.test", "mailto:a%3Fcc%3Db@example.test"],
  ["https://help.example.test/2fa", "https://help.example.test/2fa"],
  ["javascript:alert(1)", undefined],
  ["<b>Ring 4357</b>", undefined],
])("links the support contact %s to %s, and keeps it as text in mail", (support, link) => {
  expect(supportLink(support)).toBe(link);
  const html = asHtml({ subject: "", paragraphs: [] }, "Acme", { ...PLAIN_BRAND, support });
  expect(html).not.toMatch(/<b>|href="javascript|whoever runs/);
});
