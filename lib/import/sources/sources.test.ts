import { importUsers } from "@/lib/import/import-users";
import { csvOf, filesOf, signInResult } from "@/test/imports";
import { newEmail, ok, setUpWorld } from "@/test/world";
import { hash as argon2 } from "@node-rs/argon2";
import { hashSync } from "bcryptjs";
import { createCipheriv, hkdfSync, pbkdf2Sync, randomBytes, randomUUID, scryptSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";

const world = setUpWorld();
// Its third word begins with a ligature, which only some systems take apart before hashing.
const PASSWORD = "grüne ﬁsche 7 lanterns";
const [KEY, RAW_KEY, OTHER_KEY] = ["IFBEGRDFMZTWQSKKJNGG23TPOBIVEU2U", "ABCDefghIJKLmnopQRST", "JBSWY3DPEHPK3PXP"];
const [BCRYPT, SALT] = [hashSync(PASSWORD, 4), Buffer.from("fbef".repeat(8), "hex")];
const ARGON2 = await argon2(PASSWORD, { memoryCost: 64, timeCost: 2, salt: SALT });
const pbkdf2 = (digest, length, salt = SALT) => pbkdf2Sync(PASSWORD, salt, 1000, length, digest);
const scrypt = (salt) => scryptSync(PASSWORD, salt, 32, { N: 16, r: 8, p: 2 });
const bare = (bytes) => bytes.toString("base64").replaceAll("=", "");
const BOTH = { passwordsByMail: true, mustEnrol: true };

/** Imports the files, checks that each was taken for this source, and gives what signing in does for each name. */
async function movedIn(source, files, names, options = {}, key = KEY) {
  const result = ok(await importUsers(world.ctx, filesOf(...files), options));
  expect(result.files.filter(({ rows }) => rows > 0).map((file) => file.source)).toEqual(
    result.files.filter(({ rows }) => rows > 0).map(() => source),
  );
  const results = [];
  for (const name of names) results.push(await signInResult(world, `${name}@${source}.test`, PASSWORD, key));
  return results;
}

const causesOf = async (files, options = {}) =>
  (await importUsers(world.ctx, filesOf(...files), options)).problems.map(({ cause }) => cause);

test("reads what Django 3.2 with django-otp 1.1 really dumped", async () => {
  const file = readFileSync("test/fixtures/exports/django-3.2.json");
  expect(await causesOf([file])).toEqual([
    "social@django.test has no password hash.",
    "counter@django.test had a second factor, and no usable key came.",
  ]);
  const names = ["enrolled", "unfinished", "inactive", "bcrypt", "counter"];
  expect(await movedIn("django", [file], names, BOTH, "ISPLLYZLJMRPV4P2WOBAXY7TZSIE3OP3")).toEqual([
    "challenged",
    "full",
    "account-disabled",
    "full",
    "must-enrol",
  ]);
  expect(await world.ctx.db.user.findUnique({ where: { username: "enrolled" } })).toMatchObject({ name: "Zoë Li" });
});

test("reads Django's users joined to their devices, django-allauth's tables, and no other model's key", async () => {
  const password = `scrypt$16$salt$8$2$${scrypt("salt").toString("base64")}`;
  const joined = csvOf({
    email: "joined@django.test",
    password,
    confirmed: "t",
    key: Buffer.from(RAW_KEY).toString("hex"),
    step: "30.0",
  });
  const allauth = [
    { model: "mfa.authenticator", pk: 1, fields: { user: 11, type: "totp", data: { secret: KEY } } },
    {
      model: "account.emailaddress",
      pk: 1,
      fields: { user: 12, email: "new@django.test", primary: true, verified: false },
    },
    { model: "people.user", pk: 11, fields: { email: "allauth@django.test", password } },
    { model: "people.user", pk: 12, fields: { email: "new@django.test", password } },
  ];
  expect(await causesOf([[...allauth, { model: "people.profile", pk: 1, fields: { seed: KEY } }]])).toEqual([
    expect.stringContaining("people.profile"),
  ]);
  const otherSite = [{ ...allauth[2], fields: { email: "other@django.test", password } }];
  expect(await causesOf([allauth, otherSite])).toEqual([expect.stringContaining("same id")]);
  expect(await movedIn("django", [joined, allauth], ["joined", "allauth", "new"])).toEqual([
    "challenged",
    "challenged",
    "address-unconfirmed",
  ]);
});

test("reads what Devise 4.8 with devise-two-factor 4.0 really gave, under a pepper", async () => {
  const users = JSON.parse(readFileSync("test/fixtures/exports/devise-4.8.json", "utf8"));
  for (const otp_secret of [undefined, '{"p":"AA==","h":{}}'])
    expect(await causesOf([[{ ...users[0], otp_secret }]])).toEqual(["Its key is encrypted by Rails."]);
  const neverAsked = { ...users[1], email: "nil@devise.test", otp_required_for_login: null };
  const names = ["enrolled", "off", "locked", "nil"];
  expect(
    await movedIn(
      "devise",
      [users, [neverAsked]],
      names,
      { secret: "a pinch, of: pepper" },
      "CRPE6VZJ6JJFY3ZTZPCS52BL",
    ),
  ).toEqual(["challenged", "full", "account-disabled", "full"]);
});

test("reads a Keycloak realm beside its files of users", async () => {
  const credential = (type, secret, data) => ({
    type,
    secretData: JSON.stringify(secret),
    credentialData: JSON.stringify(data),
  });
  const password = (algorithm, hashIterations, value, additionalParameters = {}) =>
    credential(
      "password",
      { value: value.toString("base64"), salt: SALT.toString("base64") },
      { algorithm, hashIterations, additionalParameters },
    );
  const otp = (value, more = {}) =>
    credential("otp", { value }, { subType: "totp", digits: 6, period: 30, algorithm: "HmacSHA1", ...more });
  const user = (username, credentials, more = {}) => ({
    id: randomUUID(),
    username,
    email: `${username}@keycloak.test`,
    emailVerified: true,
    enabled: true,
    requiredActions: [],
    realmRoles: ["default-roles-x"],
    credentials,
    ...more,
  });
  const old = password("pbkdf2-sha256", 1000, pbkdf2("sha256", 64));
  const users = [
    user("raw", [password("argon2", 2, Buffer.from(ARGON2.split("$")[5], "base64"), { memory: ["64"] }), otp(RAW_KEY)]),
    user("encoded", [
      password("pbkdf2", 1000, pbkdf2("sha1", 64)),
      otp(RAW_KEY.toLowerCase()),
      otp(KEY, { secretEncoding: "BASE32" }),
    ]),
    user("off", [password("pbkdf2-sha512", 1000, pbkdf2("sha512", 64))], { enabled: false }),
    user("new", [old], { emailVerified: false }),
    user("passkey", [old, { type: "webauthn" }]),
    user("counter", [old, otp(RAW_KEY, { subType: "hotp" })]),
  ];
  const robot = user("service-account-x", [], { email: undefined, serviceAccountClientId: "x" });
  const files = [
    { realm: "x", clients: [{ secret: KEY }], groups: [] },
    { realm: "x", users: [...users, robot] },
  ];
  expect(await causesOf(files)).toHaveLength(2);
  expect(
    await movedIn(
      "keycloak",
      files,
      users.map(({ username }) => username),
      { mustEnrol: true },
    ),
  ).toEqual(["challenged", "challenged", "account-disabled", "address-unconfirmed", "must-enrol", "must-enrol"]);
  expect(await causesOf([[files[0]]])).toEqual([expect.stringContaining("several realms")]);
});

test("joins Authelia's users to their keys in each of its three forms, also in a later run", async () => {
  const users = {
    csv: ARGON2,
    yaml: `$pbkdf2-sha512$1000$${bare(SALT)}$${bare(pbkdf2("sha512", 64))}`.replaceAll("+", "."),
    uri: `$scrypt$ln=4,r=8,p=2$${bare(SALT)}$${bare(scrypt(SALT))}`,
    "007": BCRYPT,
    off: BCRYPT,
  };
  const database = Object.entries(users).map(
    ([name, hash]) =>
      `  ${name}:\n    disabled: ${name === "off"}\n    password: '${hash}'\n    email: ${name}@authelia.test\n    groups: [dev]\n`,
  );
  const keys = [
    `issuer,username,algorithm,digits,period,secret\nx,csv,SHA1,6,30,${KEY}\n`,
    `totp_configurations:\n  - username: yaml\n    issuer: x\n    digits: 6\n    secret: ${btoa(KEY)}\n`,
    `otpauth://totp/x:uri?algorithm=SHA1&digits=6&issuer=x&period=30&secret=${KEY}\n\nSuccessfully exported 1 TOTP configurations\n`,
    `webauthn_credentials:\n  - username: 007\n    rpid: x\n    verified: false\n`,
  ];
  expect(await causesOf([keys[0]])).toEqual([expect.stringContaining('"csv", who is in no file')]);
  await movedIn("authelia", [keys[0], `# Users\n---\nusers:\n${database.join("")}`], []);
  expect(await movedIn("authelia", keys, Object.keys(users), { mustEnrol: true })).toEqual([
    "challenged",
    "challenged",
    "challenged",
    "must-enrol",
    "account-disabled",
  ]);
});

test("joins Supabase's users to their factors, and decrypts what it encrypted", async () => {
  const master = randomBytes(32);
  function sealed(text, id) {
    const nonce = randomBytes(12);
    const cipher = createCipheriv("aes-256-gcm", Buffer.from(hkdfSync("sha256", master, "", id, 32)), nonce);
    const data = Buffer.concat([cipher.update(text), cipher.final(), cipher.getAuthTag()]);
    return JSON.stringify({
      key_id: "k",
      alg: "aes-gcm-hkdf",
      data: data.toString("base64"),
      nonce: nonce.toString("base64"),
    });
  }
  const user = (id, more = {}) => ({
    id,
    aud: "authenticated",
    role: "authenticated",
    email: `${id}@supabase.test`,
    encrypted_password: BCRYPT,
    email_confirmed_at: "2026-01-05 09:00:00+00",
    banned_until: "",
    deleted_at: "",
    recovery_token: "ab12".repeat(14),
    ...more,
  });
  const factor = (user_id, more = {}) => ({
    id: "f",
    user_id,
    factor_type: "totp",
    status: "Verified",
    secret: KEY,
    ...more,
  });
  const users = [
    user("two"),
    user("sealed", { encrypted_password: sealed(BCRYPT, "sealed") }),
    user("unfinished"),
    user("phone"),
    user("new", { email_confirmed_at: "" }),
    user("banned", { banned_until: "2126-01-05 09:00:00.123+00" }),
    user("gone", { deleted_at: "2026-01-05 09:00:00+00" }),
  ];
  const factors = [
    factor("two", { secret: OTHER_KEY }),
    factor("two"),
    factor("sealed", { secret: sealed(KEY, "f") }),
    factor("unfinished", { status: "unverified" }),
    factor("phone", { factor_type: "phone", secret: "" }),
    factor("gone"),
  ];
  const files = [csvOf(...factors), csvOf(...users)];
  expect(await causesOf(files, { secret: "wrong" })).toEqual(Array(2).fill(expect.stringContaining("does not open")));
  const options = { mustEnrol: true, secret: `old:AAAA,k:${master.toString("base64url")}` };
  expect(
    await movedIn(
      "supabase",
      files,
      users.map(({ id }) => id),
      options,
    ),
  ).toEqual([
    "challenged",
    "challenged",
    "full",
    "must-enrol",
    "address-unconfirmed",
    "account-disabled",
    "password-wrong",
  ]);
});

test("reads Clerk's hashes by the hasher that it names", async () => {
  const digests = {
    bcrypt: BCRYPT,
    pbkdf2_sha256: `pbkdf2_sha256$1000$${SALT.toString("base64")}$${pbkdf2("sha256", 32).toString("base64")}`,
    pbkdf2_sha256_django: `pbkdf2_sha256$1000$salt$${pbkdf2("sha256", 32, "salt").toString("base64")}`,
    pbkdf2_sha512: `pbkdf2_sha512$1000$salt$${pbkdf2("sha512", 64, "salt").toString("hex")}`,
    pbkdf2_sha1: `pbkdf2_sha1$1000$${SALT.toString("hex")}$${pbkdf2("sha1", 32).toString("hex")}`,
    scrypt_werkzeug: `scrypt:16:8:2$salt$${scrypt("salt").toString("hex")}`,
    md5: "5f4dcc3b5aa765d61d8327deb882cf99",
  };
  const rows = Object.entries(digests).map(([password_hasher, password_digest]) => {
    const email = `${password_hasher}@clerk.test`;
    return {
      primary_email_address: email,
      verified_email_addresses: `x@clerk.test|${email}`,
      totp_secret: KEY,
      password_digest,
      password_hasher,
    };
  });
  const file = csvOf(...rows, { ...rows[0], primary_email_address: "new@clerk.test" });
  expect(await movedIn("clerk", [file], [...Object.keys(digests), "new"], { passwordsByMail: true })).toEqual([
    ...Array(6).fill("challenged"),
    "password-wrong",
    "address-unconfirmed",
  ]);
});

test("joins Auth0's three exports, and says when hashes come alone", async () => {
  const lines = (...rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join("");
  const names = ["app", "sms", "blocked", "new"];
  const hashes = lines(
    ...names.map((name) => ({
      _id: { $oid: name },
      email: `${name}@auth0.test`,
      email_verified: name !== "new",
      passwordHash: BCRYPT,
      tenant: "x",
      connection: "db",
    })),
  );
  const bulk = csvOf(
    ...names.map((name) => ({
      user_id: `'auth0|${name}`,
      email: `'${name}@auth0.test`,
      blocked: String(name === "blocked"),
      multifactor: name.length === 3 ? `'["guardian"]` : "",
    })),
  );
  const keys = lines(
    { user_id: "auth0|app", type: "otp", otp_secret: KEY },
    { user_id: "auth0|app", type: "recovery-code", recovery_code: BCRYPT },
  );
  expect(await importUsers(world.ctx, filesOf(hashes), { dryRun: true })).toMatchObject({
    created: 4,
    holdsFactors: false,
  });
  expect(await movedIn("auth0", [keys, gzipSync(bulk), hashes], names, { mustEnrol: true })).toEqual([
    "challenged",
    "must-enrol",
    "account-disabled",
    "address-unconfirmed",
  ]);
});

test.each([
  [
    "google",
    (email, on) =>
      csvOf({
        "Email Address [Required]": email,
        "Password [Required]": "****",
        "Status [READ ONLY]": on ? "Active" : "Suspended",
        "2sv Enrolled [READ ONLY]": "False",
      }),
  ],
  [
    "okta",
    (email, on) => [
      {
        id: "00u",
        status: on ? "ACTIVE" : "LOCKED_OUT",
        profile: { login: email, email },
        credentials: { password: {} },
      },
    ],
  ],
  [
    "cognito",
    (email, on) => ({
      Users: [
        { Username: randomUUID(), Attributes: [{ Name: "email", Value: email }], Enabled: on, UserStatus: "CONFIRMED" },
      ],
    }),
  ],
])("gives people from %s accounts with no password, and keeps out who was shut out", async (source, fileOf) => {
  const emails = [newEmail(), newEmail()];
  const result = await importUsers(world.ctx, filesOf(fileOf(emails[0], true), fileOf(emails[1], false)), {
    passwordsByMail: true,
  });
  expect(result).toMatchObject({
    files: [{ source }, { source }],
    passwordByMail: emails,
    disabled: 1,
    usernamesChanged: 0,
  });
});
