import { COLUMNS } from "@/lib/import/columns";
import type { Fields } from "@/lib/import/fields";
import { parseHash } from "@/lib/import/password-forms";
import { keyFrom, readUser } from "@/lib/import/read-user";
import type { SourceEntry } from "@/lib/import/rows";
import { holdsKey } from "@/lib/import/unread";
import { oneLine } from "@/lib/platform/text/typed";
import type { Given, Source } from "./source";

/** A project's own models for users. Any other may well hold a hash or a token. */
const OF_USERS = /(user|profile|account|member)s?$/;
const NAMES_A_FACTOR = /otp|mfa|2fa|two_?factor|authenticator/;
const KINDS_OF_DEVICE = /(sms|phone|mail|u2f|fido2?|webauthn|yubikey)device$/;
const OWN_HASH = /^(pbkdf2_sha\d+|argon2|bcrypt(_sha256)?|scrypt)\$/;

/** `manage.py dumpdata`, with django-otp or django-allauth, or a CSV that joins users to django-otp's devices. */
export const django: Source = {
  title: "Django",
  recognises: (fields) =>
    (fields.has("model") && fields.has("fields")) ||
    (fields.has("key") && (fields.has(/^(step|confirmed|t0)$/) || fields.holds(OWN_HASH)) && !fields.has(COLUMNS.totp)),
  read(fields, given) {
    const [model, pk] = [fields.text("model"), fields.label("pk")];
    fields.open("fields");
    if (
      !model ||
      (fields.has("password") && (fields.has("lastlogin") || OF_USERS.test(model) || fields.holds(OWN_HASH)))
    )
      return { ...readWithDevice(fields, given), id: pk };
    // Each of django-otp's devices has `confirmed`. A phone that takes push messages has not.
    const isFactor =
      model.endsWith("device") &&
      (fields.has("confirmed") || NAMES_A_FACTOR.test(model) || KINDS_OF_DEVICE.test(model));
    if (!isFactor && !["mfa.authenticator", "account.emailaddress"].includes(model)) {
      const mayHoldKey = (name: string): boolean =>
        OF_USERS.test(model) ||
        NAMES_A_FACTOR.test(model + name) ||
        (fields.has("user") && (model.endsWith("device") || /secret|seed/.test(name)));
      const { header } = fields.left.find((cell) => mayHoldKey(cell.plain) && holdsKey(cell.header, cell.value)) ?? {};
      return header
        ? fields.fault(
            `The model ${oneLine(model)} is not one that is read, but its "${header}" looks like a key. Give keys in a file of email and totp_secret, and export with --exclude for this model.`,
          )
        : undefined;
    }
    const id = fields.label("user") ?? fields.fault("It names no user by id. Export without --natural-foreign.");
    fields.take("name");
    return { ...readPart(fields, given, model), id, part: true };
  },
};

function readPart(fields: Fields, given: Given, model: string): SourceEntry {
  if (model === "otp_totp.totpdevice") return readWithDevice(fields, given);
  if (model === "account.emailaddress")
    return { unconfirmed: fields.flags("primary").includes(true) && fields.flags("verified").includes(false) };

  const type = fields.text("type");
  fields.open("data");
  const secret = type === "totp" ? fields.text("secret") : undefined;
  // Neither backup codes nor another kind of device can come along.
  const hadFactor =
    model !== "otp_static.staticdevice" && type !== "recovery_codes" && !fields.flags("confirmed").includes(false);
  fields.take(/./);
  return { hadFactor, keys: secret ? keyFrom(fields, secret, {}) : [] };
}

function readWithDevice(fields: Fields, given: Given): SourceEntry {
  const [key, isDevice] = [fields.text("key"), fields.has(/^(step|confirmed|t0)$/)];
  if (key)
    fields.add([
      ["totp_secret", key],
      ["period", fields.label("step")],
    ]);
  if (Number(fields.label("t0") ?? 0) !== 0)
    fields.fault("Its key counts time from another start than 1970, as no authenticator app does.");
  return readUser(fields, given, {
    // This marks an account that has no password.
    hash: (text) => (text.startsWith("!") ? undefined : parseHash(text)),
    // django-otp writes hex. A bare column may be from another package, which the operator can say.
    keyEncoding:
      key && (isDevice || (!given.keyEncoding && /^([0-9a-f]{2}){16,}$/i.test(key))) ? "hex" : given.keyEncoding,
    keyInUse: !fields.flags("confirmed").includes(false),
  });
}
