import { EncryptJWT, jwtDecrypt, UnsecuredJWT } from "jose";
import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { decryptJwt, encryptJwt } from "./jwt";

const key = randomBytes(32);
const byJose = (lifetime) =>
  new EncryptJWT({ token: "é" })
    .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
    .setExpirationTime(lifetime)
    .encrypt(key);

test("reads what jose writes, as in earlier releases' cookies, and writes what it reads", async () => {
  expect(decryptJwt(key, await byJose("60 s"))).toMatchObject({ token: "é" });
  expect((await jwtDecrypt(encryptJwt(key, { token: "é" }, 60), key)).payload).toMatchObject({ token: "é" });
});

test("refuses one that is out of date, under another key, not encrypted, cut, or changed in any part", async () => {
  const good = encryptJwt(key, { token: "x" }, 60);
  const parts = good.split(".");
  const flipped = parts.map((part, index) =>
    parts.with(index, (part[0] === "A" ? "B" : "A") + part.slice(1)).join("."),
  );
  const bad = [
    await byJose("1 s ago"),
    encryptJwt(key, { exp: 2 ** 40 }, -1),
    encryptJwt(randomBytes(32), {}, 60),
    new UnsecuredJWT({}).setExpirationTime("60 s").encode(),
    parts.with(4, parts[4].slice(0, 16)).join("."),
    `${good}.`,
    "",
    ...flipped,
  ];
  expect(bad.filter((jwt) => decryptJwt(key, jwt))).toEqual([]);
});
