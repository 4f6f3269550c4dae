import fc from "fast-check";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseConfig } from "./config/config";
import { settings } from "./config/settings";
import { createKeyring, newKey } from "./keys/keyring";
import { addressReader, limitKey } from "./limits/client-address";

describe("settings", () => {
  test("are all optional, and an empty one counts as not set", () => {
    expect(parseConfig({ SMTP_URL: "", PORT: "4000" })).toMatchObject({
      HOST: "127.0.0.1",
      APP_URL: "http://localhost:4000",
      SMTP_URL: undefined,
    });
  });

  test.each(
    Object.entries({
      PORT: "eighty",
      APP_URL: "example.test/secret",
      APP_NAME: "Acme: secret",
      DATABASE_URL: "mysql://user:secret@host/db",
      AUTH_SECRET: "secret",
      ENCRYPTION_KEYS: "secret",
      TRUSTED_PROXIES: "10.0.0.0/99",
      SESSION_IDLE_MINUTES: "0",
      UPSTASH_REDIS_REST_TOKEN: "secret",
    }),
  )("name a bad %s without repeating its value", (name, value) => {
    expect(() => parseConfig({ [name]: value })).toThrow(name);
    expect(() => parseConfig({ [name]: value })).not.toThrow(/secret/);
  });

  test("are each in docs/settings.md with their default, and nothing else is", () => {
    const rows = [...readFileSync("docs/settings.md", "utf8").matchAll(/^\| `([A-Z_]+)` +\| (.*?) +\|/gm)];
    expect(rows.map(([, name]) => name).sort()).toEqual(Object.keys(settings.shape).sort());
    const defaults = settings.parse({});
    for (const [, name, documented] of rows) {
      if (["string", "number", "boolean"].includes(typeof defaults[name]))
        expect(documented, name).toBe(`\`${defaults[name]}\``);
    }
  });
});

describe("the keyring", () => {
  const [old, current] = [newKey(), newKey()];

  test("opens what it sealed, and nothing with a changed bit or another owner", () => {
    const keyring = createKeyring([current]);
    fc.assert(
      fc.property(fc.uint8Array(), fc.nat(), (plain, position) => {
        const sealed = keyring.seal(plain, "mine");
        expect(keyring.open(sealed, "mine")).toEqual(Buffer.from(plain));
        expect(() => keyring.open(sealed, "yours")).toThrow();
        sealed[position % sealed.length] ^= 1;
        expect(() => keyring.open(sealed, "mine")).toThrow();
      }),
    );
  });

  test("seals with the first key and opens with any", () => {
    const both = createKeyring([current, old]);
    expect(both.open(createKeyring([old]).seal(Buffer.from("a"), ""), "").toString()).toBe("a");
    expect(() => createKeyring([old]).open(both.seal(Buffer.from("a"), ""), "")).toThrow(/not in ENCRYPTION_KEYS/);
  });
});

describe("the client's address", () => {
  const read = (trusted, remoteAddress, forwarded?) =>
    addressReader(trusted)({ socket: { remoteAddress }, headers: { "x-forwarded-for": forwarded } });

  test("ignores a client's own X-Forwarded-For, directly and through a proxy", () => {
    expect(read([], "198.51.100.1", "192.0.2.9")).toBe("198.51.100.1");
    expect(read(["10.0.0.0/8"], "10.0.0.1", "192.0.2.9, 198.51.100.1")).toBe("198.51.100.1");
  });

  test("has one spelling, or is unknown", () => {
    expect(read([], "::ffff:198.51.100.1")).toBe("198.51.100.1");
    expect(read(["10.0.0.1"], "::ffff:10.0.0.1", "198.51.100.1:4711")).toBe("198.51.100.1");
    expect(read(["10.0.0.1"], "10.0.0.1", "[2001:DB8:0::1]:4711")).toBe("2001:db8::1");
    expect(read(["10.0.0.1"], "10.0.0.1", "unknown")).toBeNull();
    expect(read([], undefined)).toBeNull();
  });

  test("shares one limit across a /64", () => {
    expect(limitKey("2001:db8:1:2::1")).toBe(limitKey("2001:db8:1:2:ffff::9"));
    expect(limitKey("2001:db8:1:2::1")).not.toBe(limitKey("2001:db8:1:3::1"));
    expect(limitKey("::ffff:198.51.100.1")).toBe(limitKey("198.51.100.1"));
  });
});
