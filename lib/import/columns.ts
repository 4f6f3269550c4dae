/** The columns that any file may have. A header counts with its case, spaces and punctuation taken out. */
export const COLUMNS = {
  email: /^(user|primary)?e?mail(address|adresse)?$/,
  name: /^(full|display)?name$/,
  username: /^(preferred)?username$/,
  userId: /^userid$/,
  passwordHash: /^(password|pass|pwd|passwd|pw)?(hash|digest)$|^(hashed|encrypted)?password$/,
  totp: /^(t?otp|2fa|mfa|twofactor|authenticator)(secret|key|seed|secretkey|uri|url)?$|^otpauth(uri|url)?$|^secret$/,
  team: /^team(name)?$/,
  role: /^(team)?role$/,
};

/** Google adds a remark in brackets. */
export function plainHeader(header: string): string {
  return header
    .normalize("NFKC")
    .replace(/ \[[\w ]+\]\s*$/, "")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** How surely this is a header row: 0 unless it says who each user is, and otherwise the number of known columns. */
export function headerScore(headers: string[]): number {
  const plain = headers.map((header) => plainHeader(header).replace(/^emailaddresses$/, "email"));
  const known = Object.values(COLUMNS).filter((spelling) => plain.some((header) => spelling.test(header)));
  return [COLUMNS.email, COLUMNS.username, COLUMNS.userId].some((who) => known.includes(who)) ? known.length : 0;
}
