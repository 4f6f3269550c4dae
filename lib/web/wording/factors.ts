import { MOST_APPS } from "@/lib/factors/totp/authenticators";
import { SECOND } from "@/lib/platform/clock";
import { formatDuration } from "@/lib/platform/text/format";
import { about, type Wording } from "./words";

export const factorWording = {
  "code-wrong": about("code", "Wrong code. Check that your app shows this account, and enter its current code."),
  "code-expired": about("code", "Code expired, enter the new code shown in your app."),
  "sent-twice": about("code", "That code was not accepted. The form was sent twice, and counted once. Try again."),
  "code-already-used": about("code", "That code was already used. Wait for your app to show the next one."),
  "clock-off": ({ offsetSeconds = 0 }) =>
    about(
      "code",
      `Your device's clock is about ${formatDuration(Math.abs(offsetSeconds) * SECOND)} ${offsetSeconds > 0 ? "ahead" : "behind"}. In its date and time settings, turn on automatic time, then enter a new code.`,
    ),
  "not-a-code": about("code", "That isn't a code. Enter the 6 digits shown in your authenticator app."),
  "backup-code-in-wrong-form": about(
    "code",
    "That looks like a backup code. Choose “Use backup code instead” to enter it.",
  ),
  locked: "Too many wrong codes. App codes are locked until {time}. A backup code or passkey still works.",
  "guess-ceiling":
    "This account has had too many wrong codes in 30 days, so app codes are locked until {time}. A backup code or passkey still works.",
  "key-expired":
    "This set-up timed out, and its key no longer works. Remove the entry from your app and scan the new QR code.",

  "not-a-backup-code": about("code", "That isn't a backup code. They have 16 letters and digits, in groups of four."),
  "app-code-in-wrong-form": about(
    "code",
    "That looks like a code from your app. Choose “Use authenticator app instead” to enter it.",
  ),
  "backup-code-wrong": about("code", "Wrong backup code. Check it against the latest set that you saved."),
  "backup-code-used": about("code", "That backup code was already used. Each works once, so try another."),
  "backup-tries-spent": "Too many wrong backup codes for this sign-in. Sign in again to get more attempts.",
  "no-backup-codes": "This account has no backup codes. Use your authenticator app.",
  "not-enrolled": "This account has no second factor.",
  "operator-needs-2fa":
    "Operators can't turn two-factor sign-in off. You can add another factor and then remove this one.",
  "under-mandate":
    "Two-factor sign-in is required for your account, so it can't be turned off. You can add another factor and then remove this one.",
  "key-unreadable": ({ item }) => `That is not a TOTP key: ${item}.`,
  "too-many-apps": `You can have up to ${MOST_APPS} authenticator apps. Remove or replace one.`,
  "factor-gone": "That second factor has been removed.",
  "not-acknowledged": about("acknowledged", "Save the codes shown here, then tick the box to confirm it."),
  "too-many-sets": "This page has made many sets of codes in a short time. Load it again after {time}.",
  "codes-replaced": "The codes on that page were replaced and don't work. Save the ones shown now.",
} satisfies Wording;
