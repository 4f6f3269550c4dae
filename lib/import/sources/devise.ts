import { parseHash, preparedBy } from "@/lib/import/password-forms";
import { readUser } from "@/lib/import/read-user";
import type { Source } from "./source";

export const devise: Source = {
  title: "Devise",
  recognises: (fields) =>
    fields.has("encryptedpassword") &&
    fields.has(/^(otprequiredforlogin|consumedtimestep|resetpasswordtoken|remembercreatedat|lockedat)$/),
  harmless: /^(otpbackupcodes|encryptedotpsecret(iv|salt)|role)$/,
  read(fields, given) {
    const olderKey = fields.text("encryptedotpsecret");
    const encrypted = (): undefined =>
      fields.fault(
        "Its key is encrypted by Rails.",
        "Export the users through Rails, which decrypts the keys. The manual's page on importing has the command.",
      );
    const entry = readUser(fields, given, {
      hash: (text) => preparedBy(given.pepper(), parseHash(text)),
      emptySwitch: false,
      keyEncoding: given.keyEncoding,
      openKey: (text) => (text.startsWith("{") ? encrypted() : text),
    });
    return olderKey && !entry.keys && !entry.factorOff && !entry.keyWasOff ? encrypted() : entry;
  },
};
