import { STANDARD, codeAt, stepAt } from "@/lib/factors/totp/codes";
import { findSession } from "@/lib/sign-in/current-session";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { leaveTeam, setRole } from "@/lib/teams/members";
import { filesOf } from "@/test/imports";
import { enrolledPerson, newPerson, standingOf } from "@/test/people";
import { phoneCode, stepOf } from "@/test/phone";
import { newTeam } from "@/test/teams";
import { codeOf, newEmail, ok, setUpWorld, times } from "@/test/world";
import { hash } from "@node-rs/argon2";
import { hashSync } from "bcryptjs";
import iconv from "iconv-lite";
import { randomUUID } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { importUsers } from "./import-users";
import { packKey } from "./packed-keys";
import { readFiles } from "./read-files";

const world = setUpWorld();
const KEY = "JBSWY3DPEHPK3PXP";
const BCRYPT = hashSync("old password", 4);
const ARGON2 = await hash("cafe\u0301 as typed", { memoryCost: 64, timeCost: 1 });

const run = (content, options = {}) => importUsers(world.ctx, filesOf(content), options);
const csv = (...rows) =>
  ["email,password_hash,totp_secret,team,role", ...rows.map((row) => row.map((cell) => `"${cell}"`).join())].join("\n");
const users = () => world.ctx.db.user.count();

const EXPECTED = [
  { email: "a@example.test", passwordHash: BCRYPT, totp: KEY, team: "Büro, Süd", role: "owner" },
  { email: "b@example.test", passwordHash: ARGON2 },
];
const PLAIN = csv(...EXPECTED.map(Object.values));

test.each([
  ["plain", PLAIN],
  ["with a mark and Windows line ends", `\uFEFF${PLAIN.replaceAll("\n", "\r\n")}\r\n`],
  ["UTF-16", Buffer.from(`\uFEFF${PLAIN}`, "utf16le")],
  ["UTF-16 big-endian with no mark", Buffer.from(PLAIN, "utf16le").swap16()],
  ["in a named code page", iconv.encode(PLAIN, "macintosh"), { encoding: "macintosh" }],
  [
    "with a title, empty rows, semicolons and other spellings",
    `sep=;\nUsers, exported 2030;;\n\n E-Mail Address ;Desk;Password Hash;2FA Secret;Team Name;ROLE\n;;;;;\n a@example.test ;A;${BCRYPT};="${KEY}";Büro, Süd;owner;\nb@example.test;B;${ARGON2};NULL;;\n`,
  ],
  [
    "with tabs",
    `email\tpasswordHash\ttotp\tteam\trole\ra@example.test\t${BCRYPT}\t${KEY}\tBüro, Süd\towner\rb@example.test\t${ARGON2}`,
  ],
  ["a JSON array", JSON.stringify(EXPECTED, null, 2)],
  ["a JSON object", JSON.stringify({ count: 2, users: EXPECTED.map((user) => ({ totp: null, id: 7, ...user })) })],
  ["packed with gzip", gzipSync(PLAIN)],
  ["JSON Lines", `${EXPECTED.map((user) => JSON.stringify(user)).join("\r\n\r\n")}\n`],
])("reads a file that is %s", async (_, content, options = {}) => {
  const { rows, problems } = await readFiles(filesOf(content), new Date(), options);
  expect(problems).toEqual([]);
  const keys = [packKey({ ...STANDARD, secret: Buffer.from("48656c6c6f21deadbeef", "hex") })];
  expect(rows).toEqual(EXPECTED.map(({ totp, ...user }) => ({ ...user, keys: totp && keys, row: expect.any(Number) })));
});

test.each([
  [csv(["nobody", BCRYPT]), 2, "address"],
  [csv(["a@example.test", "hunter2"]), 2, "in the clear"],
  [csv(["a@example.test", BCRYPT.slice(0, -1)]), 2, "whole bcrypt"],
  [csv(["a@example.test", BCRYPT.replace("$04$", "$20$")]), 2, "cost"],
  [csv(["a@example.test", ARGON2.replace("m=64", "m=9999999")]), 2, "argon2 settings"],
  [csv(["a@example.test", BCRYPT, "3132333435363738393031"]), 2, "base32"],
  [csv(["a@example.test", BCRYPT, KEY], ["A@example.test", ARGON2]), 3, "Row 2 has the same address"],
  [csv(["a@example.test", BCRYPT, "", "", "admin"]), 2, "no team"],
  [csv(["a@example.test", BCRYPT, "", "Ops", "boss"]), 2, "owner, admin or member"],
  [csv(["ok@example.test", BCRYPT], ["a@example.test", BCRYPT, "", "Ops", "admin"]), 3, "needs an owner"],
  [`Title\n\nemail,hash\n\na@example.test,${ARGON2}`, 5, "must be in quotes"],
  [`email,hash\na@example.test,"${BCRYPT}`, 2, "quotation mark"],
  [`email,hash,google_auth\na@example.test,${BCRYPT},${KEY}`, 2, "--ignore-column"],
  [`email,hash,mfa_method\na@example.test,${BCRYPT},sms`, 2, "--ignore-column"],
  [`email,hash,mfa_enabled\na@example.test,${BCRYPT},true`, 2, "a@example.test had a second factor"],
  [`email,hash,device\na@example.test,${BCRYPT},${"3fa9".repeat(10)}`, 2, "looks like a key"],
  [`email,hash,device\na@example.test,${BCRYPT},${KEY.toLowerCase()}`, 2, "looks like a key"],
  [`email,hash,extra\na@example.test,${BCRYPT},"{""a"":[{""b"":""${KEY}""}]}"`, 2, "looks like a key"],
  [[{ email: "a@example.test", hash: BCRYPT, more: { auth: { key: "aB3dE5gH7jK9mN1pQ3sT" } } }], 1, "looks like a key"],
  [{ users: [{ email: "a@example.test", hash: BCRYPT }], apps: { a: KEY } }, undefined, "beside the list"],
  [[{ email: "a@example.test", hash: BCRYPT, more: { suspended: true } }], 1, "shut users out"],
  [[{ email: "a@example.test", hash: BCRYPT, more: { status: "banned" } }], 1, "shut users out"],
  [`email,hash,state\na@example.test,${BCRYPT},blocked`, 2, "shut users out"],
  [[{ email: "a@example.test", hash: BCRYPT, more: { key: KEY, banned: true } }], 1, "shut users out"],
  [
    { users: [{ email: "a@example.test", hash: BCRYPT }], apps: { a: { totp_on: true, secret: KEY } } },
    undefined,
    "beside the list",
  ],
  [`a@example.test,${BCRYPT},${KEY},email\nb@example.test,${BCRYPT},${KEY},email`, undefined, "header"],
  [
    `email,encrypted_password,locked_at,encrypted_otp_secret\na@example.test,${BCRYPT},,AAAA\n`,
    2,
    "encrypted by Rails",
  ],
  ["[".repeat(5e6), 1, "larger than 1 MB"],
  [`[${"{},".repeat(500_000)}{}]`, undefined, "200,000 rows"],
  [`email,hash,status\na@example.test,${BCRYPT},gesperrt`, 2, "may shut the user out"],
  [`email,hash,disabled\na@example.test,${BCRYPT},WAHR`, 2, "true, false or a date"],
  [`email,hash,banned_until\na@example.test,${BCRYPT},1/2/31`, 2, "must be a date"],
  [`email,hash,totp\na@example.test,${BCRYPT},aBcDeFgHiJkLmNoPqRsT\n`, 2, "mixes upper and lower"],
  [`email,hash,totp\na@example.test,${BCRYPT},${"a2b3".repeat(10)}\n`, 2, "looks like hex"],
  [`email,hash,totp\na@example.test,${BCRYPT},${KEY}${KEY.slice(0, 7)}`, 2, "cut off"],
  [
    `email,hash,totp\na@example.test,${BCRYPT},${KEY}${KEY}\nb@example.test,${BCRYPT},${KEY}${KEY}\nc@example.test,${BCRYPT},${KEY}`,
    4,
    "cut off",
  ],
  [`email,hash,totp\na@example.test,${BCRYPT},${"A".repeat(5000)}\n`, 2, "4096 characters"],
  [`email,hash,totp\na@example.test,${BCRYPT},${"A".repeat(20e6)}\n`, 2, "larger than 1 MB"],
  [[{ email: "a@example.test", hash: BCRYPT, totp: "A".repeat(20e6) }], 1, "larger than 1 MB"],
  [
    `[{"email":"a@example.test","hash":"${BCRYPT}","x":${"[".repeat(5000)}${"]".repeat(5000)}}]`,
    1,
    "nested more than 20",
  ],
  [`users:\n  a:\n    x: ${"[".repeat(5000)}${"]".repeat(5000)}`, 3, "nesting"],
  [csv(["a@example.test", "pbkdf2_sha256$9000000$salt$AAAAAAAAAAAAAAAAAAAAAA=="]), 2, "rounds of PBKDF2"],
  [csv(["a@example.test", "$scrypt$ln=20,r=8,p=1$c2FsdA$AAAAAAAAAAAAAAAAAAAAAA"]), 2, "scrypt settings"],
  [csv(["a@example.test", "$6$rounds=5000$salt$hash"]), 2, "its scheme, $6$,"],
  [csv(..."234567".split("").map((end) => ["a@example.test", BCRYPT, end + KEY.slice(1)])), 7, "more than 5 keys"],
  [gzipSync(PLAIN).subarray(0, 60), undefined, "cut off"],
  ["", undefined, "is empty"],
  ['// users\n[\n  {"email":"a@example.test"}]', 1, "starts with a comment"],
  [{ Users: [], PaginationToken: "x" }, undefined, "one page"],
  [`email,hash,mail\na@example.test,${BCRYPT},b@example.test`, 2, "differ"],
  [iconv.encode(PLAIN, "windows-1252"), 2, "--encoding"],
  [`{"email":"a@example.test","hash":"${BCRYPT}"}\n{"email":`, 2, "not a JSON object"],
  [`[{"email":"a@example.test","hash":"${BCRYPT}","totp":2345672345672345}]`, 1, "must be text"],
  [`a@example.test,${BCRYPT}`, undefined, "header"],
  ["PK\x03\x04", undefined, "workbook"],
  ["email,hash\n", undefined, "no users"],
  [`email,hash\n${"a,b\n".repeat(200_001)}`, undefined, "200,000 rows"],
])("refuses file %# whole, with row and cause", async (content, row, cause) => {
  const before = await users();
  const { problems } = await run(content);
  expect(problems.map((problem) => [problem.row, problem.cause])).toContainEqual([row, expect.stringContaining(cause)]);
  for (const secret of [KEY, BCRYPT.slice(10, 30), "hunter2"]) expect(JSON.stringify(problems)).not.toContain(secret);
  expect(await users()).toBe(before);
});

test.each(["$2a$", "$2b$", "$2y$"])(
  "signs in a %s user with their 80-bit key, upgrades the hash, and gives backup codes",
  async (prefix) => {
    const email = newEmail();
    ok(await run(csv([email, BCRYPT.replace("$2b$", prefix), "jbsw y3dp ehpk 3pxp"])));
    expect(codeOf(await signInWithPassword(world.ctx, email, "another password"))).toBe("password-wrong");
    const tickets = (await times(3, () => signInWithPassword(world.ctx, email, "old password"))).map(ok);
    expect((await world.ctx.db.user.findUnique({ where: { email } })).passwordHash).toMatch(
      /^\$argon2id\$v=19\$m=19456/,
    );

    const answer = { kind: "totp", value: phoneCode(KEY, stepOf(world.ctx.clock())) };
    const passed = ok(await passChallenge(world.ctx, await findSession(world.ctx, tickets[0].token), answer));
    expect(await standingOf(world, passed)).toBe("must-save-codes");
  },
);

test("checks an argon2 hash on the password as typed, and keeps an address's own parameters", async () => {
  const email = newEmail();
  ok(
    await run(
      csv([
        email,
        ARGON2,
        `otpauth://totp/x?secret=${"GEZDGNBVGY3TQOJQ".repeat(3)}GEZA&algorithm=SHA256&digits=8&period=60`,
      ]),
    ),
  );
  const { token } = ok(await signInWithPassword(world.ctx, email, "cafe\u0301 as typed"));
  const key = {
    secret: Buffer.from("1234567890".repeat(4).slice(0, 32)),
    algorithm: "sha256",
    digits: 8,
    periodSeconds: 60,
  };
  ok(
    await passChallenge(world.ctx, await findSession(world.ctx, token), {
      kind: "totp",
      value: codeAt(key, stepAt(world.ctx.clock(), key)),
    }),
  );
});

test("changes nothing in a dry run or a second run, and never an account's credentials", async () => {
  const person = await newPerson(world);
  const file = csv([newEmail(), BCRYPT, KEY, "Twice", "Owner"], [person.email, BCRYPT, KEY, "twice"]);
  const [before, counts] = [
    await users(),
    { created: 1, withTotp: 1, existing: 1, teamsCreated: 1, membershipsAdded: 2 },
  ];
  expect(await run(file, { dryRun: true })).toMatchObject(counts);
  expect(await users()).toBe(before);
  expect(await times(2, () => run(file))).toEqual(
    expect.arrayContaining([
      expect.objectContaining(counts),
      expect.objectContaining({ created: 0, teamsCreated: 0, membershipsAdded: 0 }),
    ]),
  );
  expect((await person.enterPassword()).standing).toBe("full");
});

test("reads a long YAML list in parts, and names a fault by its line in the whole", async () => {
  const entries = Array.from(
    { length: 4000 },
    (_, n) => `  u${n}:\n    email: u${n}@example.test\n    groups:\n    - a\n`,
  ).join("");
  const read = (text) => readFiles(filesOf(text), new Date(), {});
  expect((await read(`users:\n${entries}`)).rows.map(({ email }) => email)).toEqual([...entries.match(/u\d+@\S+/g)]);
  expect((await read(`users:\n${entries}  x: y: z\n`)).problems).toMatchObject([{ row: 16_002 }]);
});

test("rolls everything back when it fails part-way", async () => {
  const before = await users();
  const file = csv(...Array.from({ length: 2500 }, () => [`${randomUUID()}@example.test`, BCRYPT]));
  await expect(run(file, { progress: () => JSON.parse("a fault") })).rejects.toThrow();
  expect(await users()).toBe(before);
});

test.each(["owner", "admin"])(
  "puts nobody into a team whose real head is an owner beside a stranger who is %s",
  async (role) => {
    const bait = await newTeam(world, `Legal ${role}`);
    const head = await bait.add(await enrolledPerson(world), "owner");
    ok(await setRole(world.ctx, await bait.member(), bait.owner.id, role));
    const file = csv([head.email, BCRYPT, "", bait.name, "owner"], [newEmail(), BCRYPT, "", bait.name]);
    expect(await run(file, { dryRun: true })).toMatchObject({ teamsCreated: 1, teamsKeptApart: [bait.name] });
    ok(await leaveTeam(world.ctx, await bait.member()));
    expect(await run(file)).toMatchObject({ teamsCreated: 0, membershipsAdded: 1 });
  },
);

test("puts nobody into a stranger's team of the same name", async () => {
  const bait = await newTeam(world, "Finance");
  expect(await run(csv([newEmail(), BCRYPT, "", "Finance", "owner"]))).toMatchObject({ teamsCreated: 1 });
  expect(await run(csv([newEmail(), BCRYPT, "", "Finance"]))).toMatchObject({ teamsCreated: 0, membershipsAdded: 1 });
  expect(await world.ctx.db.membership.count({ where: { teamId: bait.id } })).toBe(1);
});
