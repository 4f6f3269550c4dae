import { createHmac } from "node:crypto";

/** An authenticator app written apart from the product's code, so that the two cannot share a mistake. */
export function phoneCode(base32Key: string, step: number) {
  const bits = [...base32Key].map((letter) =>
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(letter).toString(2).padStart(5, "0"),
  );
  const key = Buffer.from(
    bits
      .join("")
      .match(/.{8}/g)
      .map((byte) => parseInt(byte, 2)),
  );
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(step));
  const mac = createHmac("sha1", key).update(counter).digest();
  return String((mac.readUInt32BE(mac[19] & 15) & 0x7fffffff) % 1e6).padStart(6, "0");
}

export const stepOf = (time: Date | number) => Math.floor(Number(time) / 30_000);

/** Six digits that the key gives at no step near this one. */
export function wrongCode(base32Key: string, step: number) {
  const near = Array.from({ length: 65 }, (_, index) => phoneCode(base32Key, step - 32 + index));
  return ["000000", "111111", "222222"].find((code) => !near.includes(code));
}
