import { expect, test } from "vitest";
import { parseAddressList } from "./address-list";

test.each([
  "a@example.test, b.c@example.test",
  "A@Example.test;b.c@example.test;a@example.test;",
  "a@example.test\r\n\r\n b.c@example.test\u200b\n",
  "a@example.test b.c@example.test.",
  'First Person <a@example.test>, "Person, Second Jr." <b.c@example.test>',
  "Person, First <a@example.test>; b.cee <b.c@example.test>",
  "Name\tE-mail\nFirst Person\ta@example.test\nSecond\tb.c@example.test",
  "a@example.test <a@example.test>; b.c@example.test<mailto:b.c@example.test>",
  "mailto:a@example.test, 'b.c@example.test' (Second)",
  "First name\tLast name\tWork email\tDepartment\nFirst\tPerson\ta@example.test\tSales\nSecond\t\tb.c@example.test\tit",
  'Name,Email Address,Team\n"Person, First",a@example.test,it\nSecond,"b.c@example.test",Sales',
  "Vorname;Nachname;E-Mail-Adresse\nErste;Person;a@example.test\nZweite;Person;b.c@example.test",
  "First Person,a@example.test,Sales\nSecond Person,b.c@example.test,Legal",
  "a@example.test and b.c@example.test",
  "-a@example.test\n*b.c@example.test",
  "•a@example.test, +b.c@example.test",
  "1.a@example.test\n2)b.c@example.test",
  "Emails:\n1-a@example.test\n2-b.c@example.test",
  "'a@example.test\n'b.c@example.test",
  "a@example.test\tb.c@example.test",
  "Name\tEmail\tManager Email\nFirst\ta@example.test\tboss@example.test\nSecond\tb.c@example.test\t",
  'Manager,Private e-mail,Name,Work email\nboss@example.test,home@example.test,"Person, First",a@example.test\n,,Second,b.c@example.test',
  "van der Berg, Jan Piet <a@example.test>; Lee, Ann (Sales) <b.c@example.test>",
  "First Name [Required],Email Address [Required]\nFirst,a@example.test\nSecond,b.c@example.test",
  "Emails:\nRobert Smith a@example.test\n山田太郎 b.c@example.test",
  "To: a@example.test\n- Second Person: b.c@example.test",
  "ａ＠example.test，b.c@example.test",
])("reads the pasted list %j", (pasted) => {
  expect(parseAddressList(pasted).emails).toEqual(["a@example.test", "b.c@example.test"]);
});

test.each([
  ["Ann Lee ann@example.test", "ann@example.test"],
  ["Ann Lee, ann@example.test, ann@example.test", "ann@example.test"],
  ["Anna <anna@Bücher.example.com>", "anna@xn--bcher-kva.example.com"],
])("reads %j as %s", (pasted, email) => {
  expect(parseAddressList(pasted).emails).toEqual([email]);
});

test.each([
  ["a@example.test, b.example.test", "address-unreadable", "b.example.test"],
  ["a@example.test, b@@example.test", "address-unreadable", "b@@example.test"],
  ["a@example.test, b @example.test", "address-unreadable", "@example.test"],
  ["ann lee@example.com", "address-unreadable", "ann lee@example.com"],
  ["Ann <ann lee@example.com>", "address-unreadable", "Ann <ann lee@example.com>"],
  ["Ann\tann lee@example.com", "address-unreadable", "ann lee@example.com"],
  ["ann@example com", "address-unreadable", "ann@example com"],
  ["ann@example,com", "address-unreadable", "ann@example,com"],
  ["ann@mail.example,com", "address-unreadable", "ann@mail.example,com"],
  ["Name,Email\nAnn,ann@example,com", "address-unreadable", "ann@example,com"],
  ["ann,lee@example.com", "address-unreadable", "ann,lee@example.com"],
  ["Ann Lee ann lee@example.com", "address-unreadable", "Ann Lee ann lee@example.com"],
  ["Ann Lee@example.com", "address-unreadable", "Ann Lee@example.com"],
  ["Ann;Lee@example.com", "address-unreadable", "Ann;Lee@example.com"],
  ["ann@gmailcom", "address-unreadable", "ann@gmailcom"],
  [
    "Name\tEmail\tNotes\nAnn\ta@example.test\tb@example.test",
    "row-with-several",
    "Ann\ta@example.test\tb@example.test",
  ],
  ["Name\tEmail\nAnn\ta@example.test\nCy Day\tno email", "names-without-address", ["Cy Day", "no email"]],
  ["Ann Lee;bob@example.com;Cy Day", "names-without-address", ["Ann Lee", "Cy Day"]],
  ["zoë@example.com", "address-not-ascii", "zoë@example.com"],
  ["a@example.test\nsomeone", "names-without-address", ["someone"]],
  ["Ann Lee; Bob Ray <bob@example.com>; Cy Day", "names-without-address", ["Ann Lee", "Cy Day"]],
  ["Ann Lee, Bob Ray <bob@example.com>", "names-without-address", ["Ann Lee"]],
  ["Ann Lee; bob@example.com; Cy Day", "names-without-address", ["Ann Lee", "Cy Day"]],
  ["Name\tEmail\nAnn Lee\t\nBob\tbob@example.com", "names-without-address", ["Ann Lee"]],
])("refuses %j and names what it cannot read", (pasted, code, item) => {
  expect(parseAddressList(pasted)).toEqual({ ok: false, code, ...(Array.isArray(item) ? { items: item } : { item }) });
});

test.each([
  ["Email,Other email\na@example.test,b@example.test", "mail-column-unclear"],
  ["Ann\tann@example.test\tboss@example.test", "row-with-several"],
  ["Ann,ann@example.test,boss@example.test\nBob,bob@example.test,boss@example.test", "row-with-several"],
  ["Name,Email,Address,Führungskraft\nAnn,ann@example.test,1 High Street,boss@example.test", "row-with-several"],
  ["Ann,ann@example.test,boss@example.test", "row-with-several"],
  ["Ann,Sales,ann@example.test,boss@example.test\nBob,Legal,bob@example.test,", "row-with-several"],
  ["Name;Manager Email\nAnn;boss@example.test", "mail-column-unclear"],
  ["Name,Email,Manager\nAnn,ann@example.test,boss@example.test\nBob,,boss@example.test", "names-without-address"],
])("invites nobody from %j", (pasted, code) => {
  expect(parseAddressList(pasted).code).toBe(code);
});
