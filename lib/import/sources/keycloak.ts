import type { Fields } from "@/lib/import/fields";
import { isObject, parsedJson } from "@/lib/import/fields";
import type { PackedKey } from "@/lib/import/packed-keys";
import type { Hash } from "@/lib/import/password-forms";
import { base64, parseHash, pbkdf2Hash, unsupported } from "@/lib/import/password-forms";
import { keyFrom, passwordFrom, readUser } from "@/lib/import/read-user";
import { z } from "zod";
import type { Source } from "./source";

const inString = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.infer<z.ZodObject<Shape>>> =>
  z.string().transform(parsedJson).pipe(z.object(shape));

const password = z.object({
  secretData: inString({ value: z.string(), salt: z.string().nullish() }),
  credentialData: inString({
    algorithm: z.string(),
    hashIterations: z.number(),
    additionalParameters: z.record(z.string(), z.array(z.string())).nullish(),
  }),
});

const otp = z.object({
  secretData: inString({ value: z.string() }),
  credentialData: inString({
    subType: z.string(),
    algorithm: z.string(),
    digits: z.number(),
    period: z.number(),
    secretEncoding: z.string().nullish(),
  }),
});

const credentials = z.array(z.looseObject({ type: z.string() }));
const NO_FACTOR = ["password", "password-history", "recovery-authn-codes"];
const UNREADABLE =
  "has no secretData, or not in the form of Keycloak 8 and later. Export with kc.sh: the admin console and its API leave secrets out.";

/** The files of `kc.sh export`. */
export const keycloak: Source = {
  title: "Keycloak",
  recognises: (fields) =>
    fields.has(/^(requiredactions|disableablecredentialtypes|realmroles)$/) ||
    isRealm(fields) ||
    fields.left.some(
      ({ plain, value }) =>
        plain === "credentials" && Array.isArray(value) && isObject(value[0]) && "secretData" in value[0],
    ),
  harmless: /^((realm|client)roles|requiredactions|federatedidentities)$/,
  read(fields, given) {
    if (isRealm(fields))
      return fields.fault("This is one of several realms. Export the one that you want, with --realm.");
    const listed = credentials.safeParse(fields.take("credentials")[0]?.value ?? []).data;
    if (!listed) return fields.fault('"credentials" must be a list of credentials.');
    const hadFactor = fields.flags("totp").includes(true) || listed.some(({ type }) => !NO_FACTOR.includes(type));
    const leftOut = fields.label("serviceaccountclientid") !== undefined;
    const entry = readUser(fields, given, { keyEncoding: given.keyEncoding ?? "raw" });
    const hash = listed.find(({ type }) => type === "password");
    return {
      ...entry,
      ...passwordFrom(fields, hash && hashOf(hash)),
      id: fields.label("id"),
      keys: [
        ...(entry.keys ?? []),
        ...listed.filter(({ type }) => type === "otp").flatMap((credential) => keysOf(fields, credential)),
      ],
      hadFactor: entry.hadFactor || hadFactor,
      leftOut: entry.leftOut || leftOut,
    };
  },
};

function isRealm(fields: Fields): boolean {
  return fields.has("realm") && fields.has("clients");
}

function hashOf(credential: unknown): Hash {
  const { secretData, credentialData } = password.safeParse(credential).data ?? {};
  if (!secretData || !credentialData) return { fault: `Its password ${UNREADABLE}` };
  const { algorithm, hashIterations: rounds, additionalParameters: more } = credentialData;
  const [salt, key] = [secretData.salt ?? "", secretData.value];
  if (algorithm.startsWith("pbkdf2"))
    return pbkdf2Hash(algorithm.split("-")[1] ?? "sha1", rounds, base64(salt), base64(key));
  if (algorithm === "bcrypt") return parseHash(key);
  if (algorithm !== "argon2") return unsupported(algorithm);
  const [type = "id", version = "1.3", m = "7168", p = "1"] = ["type", "version", "memory", "parallelism"].map(
    (name) => more?.[name]?.[0],
  );
  return parseHash(
    `$argon2${type}$v=${version === "1.0" ? 16 : 19}$m=${m},t=${rounds},p=${p}$${salt.replaceAll("=", "")}$${key.replaceAll("=", "")}`,
  );
}

/** None for a key that counts presses rather than time. */
function keysOf(fields: Fields, credential: unknown): PackedKey[] {
  const { secretData, credentialData } = otp.safeParse(credential).data ?? {};
  if (!secretData || !credentialData) return fields.fault(`Its key ${UNREADABLE}`) ?? [];
  const { subType, algorithm, digits, period, secretEncoding } = credentialData;
  const parameters = { algorithm, digits: String(digits), period: String(period) };
  return subType === "totp" ? keyFrom(fields, secretData.value, parameters, secretEncoding ? "base32" : "raw") : [];
}
