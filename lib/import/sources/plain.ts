import { COLUMNS } from "@/lib/import/columns";
import { parseHash, preparedBy } from "@/lib/import/password-forms";
import { readUser } from "@/lib/import/read-user";
import type { Source } from "./source";

export const plain: Source = {
  title: "a plain list of users",
  recognises: () => true,
  read(fields, given) {
    const entry = readUser(fields, given, {
      hash: (text) => preparedBy(given.pepper(), parseHash(text)),
      keyEncoding: given.keyEncoding,
    });
    return fields.text(COLUMNS.role) ? fields.fault("It has a role but no team.") : entry;
  },
};
