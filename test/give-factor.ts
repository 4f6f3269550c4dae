import { markSetSaved, storeShownSet } from "@/lib/factors/backup-codes/sets";
import { addAuthenticator } from "@/lib/factors/totp/authenticators";
import { STANDARD } from "@/lib/factors/totp/codes";

/** Stores what an enrolment ends in, for a test whose subject comes after it. */
export async function giveFactor(tx, userId: string, secret: Buffer, backupCodes) {
  await addAuthenticator(tx, userId, "Authenticator app", { ...STANDARD, secret }, 0);
  await markSetSaved(tx, userId, await storeShownSet(tx, userId, backupCodes));
}
