import { assertionOptions } from "@/lib/factors/passkeys/assertion";
import { registrationOptions } from "@/lib/factors/passkeys/registration";
import { confirmPasskey } from "@/lib/self-service/enrolment";
import { signInWithPasskey } from "@/lib/sign-in/passkey/passkey";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { isoCBOR } from "@simplewebauthn/server/helpers";
import { createHash, createPrivateKey, createPublicKey, generateKeyPairSync, randomBytes, sign } from "node:crypto";
import { ok } from "./world";

const sha256 = (data) => createHash("sha256").update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString("base64url");

/** An authenticator in software, which a test can make misbehave in ways that a browser would not. */
export function newSecurityKey(kept = undefined) {
  const privateKey = kept
    ? createPrivateKey({ key: kept.jwk, format: "jwk" })
    : generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;
  const publicKey = createPublicKey(privateKey);
  const id = kept ? Buffer.from(kept.id, "base64url") : randomBytes(16);
  let userHandle;
  let uses = 0;

  function parts(
    type,
    challenge,
    { origin = "http://localhost:3000", rpId = "localhost", verified = true, counter = 0, attested = false },
  ) {
    const flags = 0x01 | (verified ? 0x04 : 0) | (attested ? 0x40 : 0);
    const authData = Buffer.concat([sha256(rpId), Buffer.of(flags, 0, 0, 0, counter)]);
    return { authData, clientData: Buffer.from(JSON.stringify({ type, challenge, origin })) };
  }
  const credential = (response) =>
    JSON.stringify({ id: text(id), rawId: text(id), type: "public-key", clientExtensionResults: {}, response });

  return {
    /** What makes the same key again. */
    kept: { id: text(id), jwk: privateKey.export({ format: "jwk" }) },
    create(options, quirks = {}) {
      userHandle = options.user.id;
      const { x, y } = publicKey.export({ format: "jwk" });
      const cose = isoCBOR.encode(
        new Map([
          [1, 2],
          [3, -7],
          [-1, 1],
          [-2, Buffer.from(x, "base64url")],
          [-3, Buffer.from(y, "base64url")],
        ]),
      );
      const { authData, clientData } = parts("webauthn.create", options.challenge, { attested: true, ...quirks });
      const attested = Buffer.concat([authData, Buffer.alloc(16), Buffer.of(0, id.length), id, cose]);
      const attestation = isoCBOR.encode(
        new Map([
          ["fmt", "none"],
          ["attStmt", new Map()],
          ["authData", attested],
        ]),
      );
      return credential({ clientDataJSON: text(clientData), attestationObject: text(attestation) });
    },
    get(options, quirks = {}) {
      const { authData, clientData } = parts("webauthn.get", options.challenge, { counter: ++uses, ...quirks });
      const signature = sign("sha256", Buffer.concat([authData, sha256(clientData)]), quirks.signer ?? privateKey);
      return credential({
        clientDataJSON: text(clientData),
        authenticatorData: text(authData),
        signature: text(signature),
        userHandle,
      });
    },
  };
}

export async function addSecurityKey(world, session, quirks = {}) {
  const key = newSecurityKey();
  const { options } = ok(await registrationOptions(world.ctx, session, false));
  ok(await confirmPasskey(world.ctx, session, key.create(options, quirks)));
  return key;
}

/** A whole sign-in by password and then this key. */
export async function answerWithKey(world, person, key, quirks = {}) {
  const pending = await person.enterPassword();
  return passChallenge(world.ctx, pending, {
    kind: "passkey",
    value: key.get(await assertionOptions(world.ctx, pending), quirks),
  });
}

/** A whole sign-in by this key and nothing else. */
export async function signInWithKey(world, key, quirks = {}) {
  const browser = world.from({ browserToken: "browser" });
  return signInWithPasskey(browser, key.get(await assertionOptions(browser, undefined), quirks));
}
