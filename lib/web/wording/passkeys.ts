import { MOST_PASSKEYS } from "@/lib/factors/passkeys/registration";
import { routes } from "@/lib/platform/routes";
import type { Wording } from "./words";

export const passkeyWording = {
  "passkey-unknown":
    "That passkey is not registered for this account, or has been removed. Use another way to sign in.",
  "passkey-refused": "That passkey's answer did not check out. Try again, or use another way.",
  "passkey-expired": "The passkey request timed out or was already used. Try again.",
  "passkey-needs-password":
    "This passkey can't sign you in alone just now. Enter your password, then use the passkey as the second step.",
  "passkey-taken": "That passkey is already registered.",
  "passkey-required":
    "Your team requires a passkey, so codes from an app are no longer accepted. Use your passkey, or a backup code if it is lost.",
  "too-many-passkeys": `You can have up to ${MOST_PASSKEYS} passkeys. Remove one first.`,
  "last-passkey": "Your team requires a passkey, so you can't remove your last one. Add another first.",
  "admin-needs-passkey": {
    text: "Only an admin who has a passkey can require them.",
    link: { label: "Add a passkey", href: routes.addPasskey },
  },
} satisfies Wording;
