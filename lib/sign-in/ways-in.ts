import { byAddressProof } from "@/lib/sign-in/external/by-mail";
import { byProvider } from "@/lib/sign-in/external/by-provider";
import { byPasskey } from "@/lib/sign-in/passkey/passkey";
import { byPassword } from "@/lib/sign-in/password/password";
import { byRecoveryLink } from "@/lib/sign-in/recovery/finish";
import { byOverrideCode } from "@/lib/sign-in/recovery/override";
import { byChallenge } from "@/lib/sign-in/second-factor/challenge";
import { byStepUp } from "@/lib/sign-in/second-factor/step-up";

/** Each is a next-auth credentials provider under this id, which ends its address and so never changes. */
export const WAYS_IN = {
  password: byPassword,
  passkey: byPasskey,
  outsider: byProvider,
  "address-proof": byAddressProof,
  "second-factor": byChallenge,
  "step-up": byStepUp,
  recovery: byRecoveryLink,
  override: byOverrideCode,
};
