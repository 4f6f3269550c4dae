import type { Session } from "@/lib/accounts/sessions/sessions";
import { assertionOptions } from "@/lib/factors/passkeys/assertion";
import type { Context } from "@/lib/platform/context";
import { limitKey } from "@/lib/platform/limits/client-address";
import type { PromptOptions } from "@/lib/web/forms/forms";
import { translator } from "@/lib/web/language/language";
import { wordsFor } from "@/lib/web/wording";
import type { PublicKeyCredentialRequestOptionsJSON } from "@simplewebauthn/server";

/** Each prompt stores a challenge, so prompts are limited. They are counted apart, since the sign-in page asks for one unbidden. */
export async function passkeyPrompt(
  ctx: Context,
  session: Session | undefined,
): Promise<PromptOptions<PublicKeyCredentialRequestOptionsJSON>> {
  const admitted = await ctx.flood.admitRoutine(`passkey:${limitKey(ctx.client.address)}`);
  return admitted.ok
    ? { options: await assertionOptions(ctx, session) }
    : { error: wordsFor(await translator(), admitted) };
}
