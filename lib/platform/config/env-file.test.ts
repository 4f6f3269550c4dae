import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import iconv from "iconv-lite";
import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parseConfig, readConfig } from "./config";
import { parseEnv } from "./env-file";
import { settings } from "./settings";

const URL_LINE = "DATABASE_URL=postgres://u:p@db.example.test/app";
const FILE = `${URL_LINE}\n# Für alle\nAPP_NAME=Zoë\n`;

function inFolder(files, env = {}) {
  const folder = makeScratchDataDir();
  onTestFinished(() => removeScratchDataDir(folder));
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content);
  return readConfig(
    folder,
    Object.fromEntries(Object.entries(env).map(([name, value]) => [name, value.replace("FOLDER", folder)])),
  );
}

test.each([
  ["a byte-order mark", `\uFEFF${FILE}`],
  ["Windows line ends", FILE.replaceAll("\n", "\r\n")],
  ["old Mac line ends", FILE.replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\uFEFF${FILE}`, "utf16le")],
  ["UTF-16 the other way round", iconv.encode(FILE, "utf16be")],
  ["indents of tabs and spaces", FILE.replace(/^/gm, "\t\u00a0 ")],
  ["export, spaces and comments", `export ${URL_LINE.replace("=", " = ")} # ours\nAPP_NAME='Zoë' #x`],
])("reads a file with %s", (_, content) => {
  expect(inFolder({ ".env": content })).toMatchObject({
    DATABASE_URL: "postgres://u:p@db.example.test/app",
    APP_NAME: "Zoë",
    warnings: [],
  });
});

test.each([
  ['MAIL_FROM="Acme, Inc." <a@example.com>', '"Acme, Inc." <a@example.com>'],
  ['MAIL_FROM="\\"Acme, Inc.\\" <a@example.com>"', '"Acme, Inc." <a@example.com>'],
  ['AUTH_SECRET="a#b" # c', "a#b"],
  ["PORT=3000 #the usual", "3000"],
  ['DATA_DIR="C:\\new\\"', "C:\\new\\"],
  ['ENCRYPTION_KEYS="a\\nb\nc"', "a\nb\nc"],
  ["ENCRYPTION_KEYS_COMMAND=cat ${HOME}/keys", "cat ${HOME}/keys"],
  ["SMTP_URL= # none", ""],
  [Buffer.from("# Für alle\nPORT=1", "latin1"), "1"],
])("reads %s", (line, value) => {
  expect(Object.values(parseEnv(Buffer.from(line)).values)).toEqual([value]);
});

test.each([
  ["AUTH_SECRET=hunter#2", "#"],
  ["APP_NAME=Team #1", "#"],
  ['AUTH_SECRET="hunter\nPORT="1"', "not closed"],
  ["APP_NAME=“hunter”", "typographic"],
  ["SMTP_URL: hunter", "NAME=value"],
  ["set PORT=1", "NAME=value"],
  ["SMTP_URL=smtp://u:${hunter}@host", "variable"],
  ["DATA_DIR=%USERPROFILE%\\hunter", "variable"],
  ["AUTH_SECRET=hunter\u200b2", "invisible"],
  [Buffer.from("APP_NAME=Zoë", "latin1"), "UTF-8"],
  [Buffer.from("\uFEFFPORT=1\r\n", "utf16le"), "mixes"],
])("refuses %j by its line number, without repeating it", (line, cause) => {
  const read = () => parseEnv(Buffer.concat([Buffer.from("HOST=::\n\n"), Buffer.from(line)]));
  expect(read).toThrow(new RegExp(`line 3: .*${cause}`));
  expect(read).not.toThrow("hunter");
});

test("lets the environment win, and finds the home folder", () => {
  expect(inFolder({ ".env": "PORT=1\nDATA_DIR=~/data" }, { PORT: "2" })).toMatchObject({
    PORT: 2,
    DATA_DIR: path.join(homedir(), "data"),
  });
});

test.each([
  [{ ".env": "DATABSE_URL=x" }, "Did you mean DATABASE_URL?"],
  [{ ".env": "STMP_URL=x" }, "Did you mean SMTP_URL?"],
  [{ ".env": "app_name=x" }, "Did you mean APP_NAME?"],
  [{ ".env": "MAIL_FROM_FILE=x" }, "Did you mean MAIL_FROM?"],
  [{ ".env": "PORT=1\nPORT=2\nNOTES_API=x" }, "line 1 and again on line 2"],
  [{ ".env.txt": URL_LINE }, "Rename it"],
])("warns about %j", (files, words) => {
  expect(inFolder(files).warnings).toEqual([expect.stringContaining(words)]);
});

test.each([
  [`"${"s".repeat(32)}"`, "quotes"],
  [`AUTH_SECRET=${"s".repeat(32)}`, "a name"],
  [`${"s".repeat(32)}\r\nmade in May`, "a second line"],
])("names what is odd in the secret file %j, and keeps its value", (content, oddity) => {
  expect(inFolder({ secret: `${content}\n` }, { AUTH_SECRET_FILE: "FOLDER/secret" })).toMatchObject({
    AUTH_SECRET: content,
    warnings: [expect.stringContaining(oddity)],
  });
  expect(() => inFolder({ secret: content }, { SMTP_URL_FILE: "FOLDER/secret" })).toThrow(oddity);
});

test.each([
  ["SMTP_URL", "smtp://u:P@ss/word@mail.test:587"],
  ["SMTP_URL", "smtp://u:pass#word@mail.test:587"],
  ["SMTP_URL", "smtp://u:123?a=word@mail.test"],
  ["DATABASE_URL", "postgres://u:P@ss?word@db.test/app"],
  ["REDIS_URL", "rediss://:pass/word@cache.test"],
])("refuses a %s whose password would be cut: %s", (name, value) => {
  expect(() => parseConfig({ [name]: value })).toThrow("Percent-encode");
});

test.each([
  ["SMTP_URL", "smtp://a@example.test:P%2Fss@mail.test:587?requireTLS=true"],
  ["DATABASE_URL", "postgres://u:p@/db?host=/run/postgresql"],
  ["DATABASE_URL", "postgresql://db.test:5432/app?user=a@example.test"],
])("takes the %s %s", (name, value) => {
  expect(parseConfig({ [name]: value })[name]).toBe(value);
});

test(".env.example has every setting, each with its default or a value that is accepted", () => {
  const example = readFileSync(".env.example", "utf8");
  expect(parseEnv(Buffer.from(example)).values).toEqual({});
  const { values } = parseEnv(Buffer.from(example.replace(/^# (?=[A-Z_]+=)/gm, "")));
  expect(Object.keys(values).sort()).toEqual(Object.keys(settings.shape).sort());
  const [read, defaults] = [parseConfig(values), parseConfig({})];
  for (const [name, value] of Object.entries(settings.parse({})))
    if (!Array.isArray(value)) expect(read[name], name).toEqual(defaults[name]);
});
