import { NO_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { BEFORE_HASHING, pepperIdOf } from "@/lib/accounts/passwords/imported";
import { plainHeader } from "@/lib/import/columns";
import type { Fields } from "@/lib/import/fields";
import { type ExportedUser, exportedUser, MARK } from "@/lib/import/own/format";
import { parseHash, preparedBy } from "@/lib/import/password-forms";
import { keyFrom, passwordFrom } from "@/lib/import/read-user";
import type { SourceEntry } from "@/lib/import/rows";
import type { Source } from "./source";

/** Our own `users export`. What other systems have no word for is carried along, for lib/import/own/ to write. */
export const sallyport: Source = {
  title: "Sallyport",
  recognises: (fields) => fields.has(plainHeader(MARK)),
  read(fields, { host }) {
    const { data: user, error } = exportedUser.safeParse(
      Object.fromEntries(fields.left.splice(0).map(({ header, raw }) => [header, raw])),
    );
    if (!user)
      return fields.fault(
        `"${error.issues[0]?.path.join(".") || "The entry"}" is not as \`users export\` writes it: ${error.issues[0]?.message}.`,
      );

    const { id, email, name, givenName, familyName, username, factors, secrets } = user;
    // A browser offers a passkey only to the host that it was made for.
    const passkeys = secrets?.passkeys.filter((passkey) => passkey.host === (host ?? passkey.host)) ?? [];
    return {
      ...{
        id,
        email,
        username,
        name: name ?? undefined,
        givenName: givenName ?? undefined,
        familyName: familyName ?? undefined,
      },
      ...(secrets && password(fields, secrets)),
      keys: secrets?.authenticators.flatMap(({ uri }) => keyFrom(fields, uri, {})),
      hadFactor: factors.length > 0 && passkeys.length === 0,
      disabled: user.disabledAt !== null,
      unconfirmed: user.emailUnconfirmed,
      own: {
        id,
        hasPasskeys: passkeys.length > 0,
        lostPasskeys: factors.includes("passkey") && passkeys.length === 0,
        json: JSON.stringify({ ...user, secrets: secrets && { ...secrets, passkeys } }),
      },
    };
  },
};

function password(
  fields: Fields,
  { passwordHash, passwordPepper }: NonNullable<ExportedUser["secrets"]>,
): SourceEntry | undefined {
  if (passwordHash === null) return { passwordHash: NO_PASSWORD };
  const preparation = passwordHash.slice(0, Math.max(0, passwordHash.indexOf("$")));
  const known = pepperIdOf(passwordHash)
    ? passwordPepper !== null
    : ["", BEFORE_HASHING.nfkc, BEFORE_HASHING.sha256].includes(preparation);
  return passwordFrom(
    fields,
    known ? preparedBy(preparation, parseHash(passwordHash.slice(preparation.length))) : parseHash(""),
  );
}
